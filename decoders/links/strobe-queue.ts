import type { Transfer } from '../transfers.ts';

/** A power of two, above the longest look ahead and look back together. */
const SIZE = 512;

/** The strobes that wait to be paired, and those just before them. Its records are reused, so what is kept is copied. */
export class StrobeQueue {
  length = 0;
  private head = 0;
  private readonly ring: Transfer[] = Array.from({ length: SIZE }, () => ({
    startNs: Number.NaN,
    latchNs: Number.NaN,
    kind: 0,
    value: 0,
  }));

  push(startNs: number, latchNs: number, kind: number, value: number): void {
    const strobe = this.at(this.length++);
    strobe.startNs = startNs;
    strobe.latchNs = latchNs;
    strobe.kind = kind;
    strobe.value = value;
  }

  /** 0 is the next strobe. Below 0 are those that have been dropped. */
  at(offset: number): Transfer {
    return this.ring[(this.head + offset) & (SIZE - 1)];
  }

  drop(count: number): void {
    this.head = (this.head + count) & (SIZE - 1);
    this.length -= count;
  }

  copy(from: number, to: number): Transfer[] {
    return Array.from({ length: to - from }, (_, at) => ({ ...this.at(from + at) }));
  }
}
