import { createEmulatedBoard } from '../boards/emulated/index.ts';
import type { Image } from '../images/index.ts';
import { BoardBench } from './board-bench.ts';
import type { Rig, RigSetup } from './rig.ts';
import { SerialLog } from './serial-log.ts';

/** A user's image on the emulated board. Time zero is the release of reset. */
export function openFirmwareRig(setup: RigSetup, image: Image): Rig {
  const log = new SerialLog();
  let linkDown = false;
  const bench: BoardBench = new BoardBench(setup, {
    createBoard: (listener) =>
      createEmulatedBoard({ flash: image.flash, clockHz: setup.scenario.board.clockHz, listener }),
    describe: image.describe?.bind(image),
    onSerial(byte) {
      if (linkDown) return;
      log.add(byte);
      bench.station.signs.serial(byte);
    },
    act(event) {
      if (event.kind === 'serial' && !linkDown) bench.board.sendSerial(Buffer.from(event.text));
    },
    faults: {
      'link-down'(active) {
        linkDown = active;
      },
    },
  });
  return bench.begin({ report: () => ({ ...bench.station.report(), serial: log.text }) });
}
