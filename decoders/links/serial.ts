import type { EdgeBatch } from '../../captures/edges.ts';
import { LINES_SPI, SpiBus } from '../buses/bus-spi.ts';
import { losesPulses, median, pulseWidths } from '../buses/lines.ts';
import { leadingBits } from '../buses/spi-phase.ts';
import type { Link, Survey } from './link.ts';
import { SyncFramer } from './sync-framer.ts';

/** The usual width of the clock's shorter half. The clock is bit 0 on both serial buses. */
export const typicalClockPulse = (prefix: EdgeBatch): number => Math.min(...pulseWidths(prefix, 1).map(median));

export const losesClocks = ({ prefix, periodNs }: Survey): boolean =>
  pulseWidths(prefix, 1).some((widths) => losesPulses(widths, periodNs));

/** 4-wire SPI: bytes, with a D/C line. */
export function fourWireLink({ setupToFall }: { setupToFall: boolean }): Link {
  return {
    bus: 'spi',
    activeLow: LINES_SPI.select | LINES_SPI.reset,
    plan(survey) {
      const { prefix, lines } = survey;
      const leading = leadingBits(prefix, lines);
      const setup = {
        wordBits: 8,
        setupToFall,
        leadingBits: leading ?? 0,
        typicalPulseNs: typicalClockPulse(prefix),
        losesClocks: losesClocks(survey),
      };
      return {
        connect: (probe, sink) => new SpiBus(lines, setup, probe, sink),
        notes:
          leading === undefined ? ['Nothing shows where a byte begins, so the first clock is taken as bit 7.'] : [],
      };
    },
  };
}

/** The ST7920's serial interface: a select that is active high, and sync bytes in place of a D/C line. */
export const syncByteLink: Link = {
  bus: 'spi',
  activeLow: LINES_SPI.reset,
  plan(survey) {
    const { prefix, lines } = survey;
    const setup = {
      wordBits: 1,
      setupToFall: false,
      leadingBits: 0,
      typicalPulseNs: typicalClockPulse(prefix),
      losesClocks: losesClocks(survey),
    };
    return {
      connect: (probe, sink) => new SpiBus(lines, setup, probe, new SyncFramer(probe, sink)),
      doubt: setup.losesClocks ? 'bytes' : undefined,
    };
  },
};
