/** Reads a capture on this thread and decodes it on another. */

import type { Capture, Progress } from '../captures/capture.ts';
import { type EdgeBatch, recycle } from '../captures/edges.ts';
import type { Outcome } from './conclusion.ts';
import { takeWorker } from './early-worker.ts';
import { type Job, wiringOf } from './job.ts';
import { type Decoded, Session } from './session.ts';

export interface Observer {
  progress?: Progress;
  edges?(batch: EdgeBatch): void;
  decoded?(decoded: Decoded): void | Promise<void>;
}

export type StreamRequest = { job: Job } | { batch: EdgeBatch } | { end: true };
export type StreamAnswer = Decoded & { outcome?: Outcome };

/** A capture of no more batches than this is decoded in less time than a thread takes to start. */
const BATCHES_WORTH_A_THREAD = 3;
const BATCHES_IN_FLIGHT = 10;

async function* batchesOf(capture: Capture, job: Job, { progress, edges }: Observer): AsyncGenerator<EdgeBatch> {
  for await (const batch of capture.edges(wiringOf(job.identity).taps, progress)) {
    edges?.(batch);
    yield batch;
  }
}

async function runHere(batches: AsyncIterable<EdgeBatch>, job: Job, observer: Observer): Promise<Outcome> {
  const session = new Session(job);
  for await (const batch of batches) {
    const decoded = session.feed(batch);
    recycle(batch);
    await observer.decoded?.(decoded);
  }
  const last = session.finish();
  await observer.decoded?.(last);
  return last.outcome;
}

/** The worker starts while the first batches are read. Each answer frees the oldest batch to be filled again. */
async function runInWorker(batches: AsyncIterable<EdgeBatch>, job: Job, observer: Observer): Promise<Outcome> {
  const thread = takeWorker<StreamRequest, StreamAnswer>();
  const inFlight: EdgeBatch[] = [];
  const receive = async () => {
    const answer = await thread.next();
    const decoded = inFlight.shift();
    if (decoded) recycle(decoded);
    await observer.decoded?.(answer);
    return answer.outcome;
  };
  try {
    thread.post({ job });
    for await (const batch of batches) {
      thread.post({ batch });
      if (inFlight.push(batch) > BATCHES_IN_FLIGHT) await receive();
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

/** `inWorker` forces the choice of thread. */
export async function runJob(
  capture: Capture,
  wishes: Omit<Job, 'capture'>,
  observer: Observer = {},
  inWorker?: boolean,
): Promise<Outcome> {
  const { edges: _edges, close: _close, ...facts } = capture;
  const job = { ...wishes, capture: facts };
  const rest = batchesOf(capture, job, observer);
  const first: EdgeBatch[] = [];
  while (inWorker === undefined && first.length <= BATCHES_WORTH_A_THREAD) {
    const { value, done } = await rest.next();
    if (done) break;
    first.push(value);
  }
  const run = (inWorker ?? first.length > BATCHES_WORTH_A_THREAD) ? runInWorker : runHere;
  async function* all() {
    yield* first.splice(0);
    yield* rest;
  }
  return run(all(), job, observer);
}
