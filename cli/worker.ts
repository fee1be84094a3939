/** A worker either decodes the batches of one capture, or checks whole captures one after another. */
import { type MessagePort, parentPort } from 'node:worker_threads';
import { thrown } from '../decoders/threads.ts';
import type { CheckRequest } from './check-file.ts';
import type { StreamAnswer, StreamRequest } from './pipeline.ts';
import { Session } from './session.ts';

const port = parentPort as MessagePort;
let session: Session;

function answer(message: StreamAnswer): void {
  port.postMessage(
    message,
    message.commands.map(({ buffer }) => buffer),
  );
}

port.on('message', async (request: StreamRequest | CheckRequest) => {
  try {
    if ('batch' in request) answer(session.feed(request.batch));
    else if ('job' in request) session = new Session(request.job);
    else if ('end' in request) answer(session.finish());
    else port.postMessage(await (await import('./check-file.ts')).checkFile(request, undefined, false));
  } catch (error) {
    port.postMessage(thrown(error));
  }
});
