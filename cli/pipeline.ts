/** Reads a capture on this thread and decodes it on another. */
import { builtFile } from '../captures/built-files.ts';
import type { Capture, Progress } from '../captures/capture.ts';
import { type EdgeBatch, recycle } from '../captures/edges.ts';
import { fileError } from '../captures/errors.ts';
import { type Decoded, type Job, type Outcome, Session, wiringOf } from './session.ts';

export interface Observer {
  progress?: Progress;
  edges?(batch: EdgeBatch): void;
  decoded?(decoded: Decoded): void | Promise<void>;
}

export type StreamRequest = { job: Job } | { batch: EdgeBatch } | { end: true };
export type StreamAnswer = Decoded & { batch?: EdgeBatch; outcome?: Outcome };

/** Below this, decoding takes less time than starting a thread does. */
const THREAD_FROM_BYTES = 4 << 20;
const BATCHES_IN_FLIGHT = 8;

export const workerScript = (): string => builtFile('worker.js');
export const buffersOf = ({ times, levels }: EdgeBatch): ArrayBuffer[] => [times.buffer, levels.buffer];

async function* batchesOf(capture: Capture, job: Job, { progress, edges }: Observer): AsyncGenerator<EdgeBatch> {
  try {
    for await (const batch of capture.edges(wiringOf(job.identity).taps, progress)) {
      edges?.(batch);
      yield batch;
    }
  } catch (error) {
    throw fileError(error, 'read', capture.name);
  }
}

async function runHere(capture: Capture, job: Job, observer: Observer): Promise<Outcome> {
  const session = new Session(job);
  for await (const batch of batchesOf(capture, job, observer)) {
    const decoded = session.feed(batch);
    recycle(batch);
    await observer.decoded?.(decoded);
  }
  const last = session.finish();
  await observer.decoded?.(last);
  return last.outcome;
}

/** The worker starts while the first batches are read. Each batch comes back to be filled again. */
async function runInWorker(capture: Capture, job: Job, observer: Observer): Promise<Outcome> {
  const { Thread } = await import('../decoders/threads.ts');
  const thread = new Thread<StreamRequest, StreamAnswer>(workerScript());
  const receive = async () => {
    const answer = await thread.next();
    if (answer.batch) recycle(answer.batch);
    await observer.decoded?.(answer);
    return answer.outcome;
  };
  try {
    thread.post({ job });
    let inFlight = 0;
    for await (const batch of batchesOf(capture, job, observer)) {
      thread.post({ batch }, buffersOf(batch));
      if (inFlight < BATCHES_IN_FLIGHT) inFlight++;
      else await receive();
    }
    thread.post({ end: true });
    for (;;) {
      const outcome = await receive();
      if (outcome) return outcome;
    }
  } finally {
    thread.close();
  }
}

export function runJob(
  capture: Capture,
  wishes: Omit<Job, 'capture'>,
  observer: Observer = {},
  inWorker = capture.workBytes >= THREAD_FROM_BYTES,
): Promise<Outcome> {
  const { edges: _edges, close: _close, ...facts } = capture;
  return (inWorker ? runInWorker : runHere)(capture, { ...wishes, capture: facts }, observer);
}
