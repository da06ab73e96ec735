import type { Board, BoardListener } from '../boards/board.ts';
import { BenchError } from '../errors.ts';
import { type Image, loadImage } from '../images/index.ts';
import { shippedFile } from '../package-root.ts';
import { Agenda } from './agenda.ts';
import type { OpenRig, Rig, RigSetup } from './rig.ts';
import { Station } from './station.ts';

export type SimulatedBoard = 'emulated' | 'virtual';

const SHIPPED_IMAGE = 'firmware-model/uno/txbench-uno.hex';

/**
 * Sets scenarios up in virtual time, loading only the code that each subject needs. Firmware needs a processor, so it
 * runs on the emulated board either way. Each image is read once: make a new one of these to see a rebuilt image.
 */
export function simulatedRig(kind: SimulatedBoard): OpenRig {
  const images = new Map<string, Image>();
  const imageOf = (file: string): Image => {
    const image = images.get(file) ?? loadImage(file);
    images.set(file, image);
    return image;
  };
  const modelBoard = async (clockHz: number): Promise<(listener: BoardListener) => Board> => {
    if (kind === 'virtual') return (await import('../boards/virtual/index.ts')).createVirtualBoard;
    const { createEmulatedBoard } = await import('../boards/emulated/index.ts');
    return (listener) => createEmulatedBoard({ flash: imageOf(shippedFile(SHIPPED_IMAGE)).flash, clockHz, listener });
  };

  return async (setup) => {
    const { scenario, bus } = setup;
    const { subject } = scenario;
    switch (subject.kind) {
      case 'firmware':
        return (await import('./firmware-rig.ts')).openFirmwareRig(setup, imageOf(subject.file));
      case 'capture':
        return (await import('./capture-rig.ts')).openCaptureRig(setup, subject.capture);
      case 'traces':
        return openIdleRig(setup);
      case 'model': {
        if (!bus) throw new BenchError('a model needs a broker');
        const [{ openModelRig }, { controllerFor }] = await Promise.all([
          import('./model-rig.ts'),
          import('../model/controllers.ts'),
        ]);
        const [controller, createBoard] = await Promise.all([
          controllerFor(scenario),
          modelBoard(scenario.board.clockHz),
        ]);
        return openModelRig(setup, { controller, settings: subject.settings, bus, createBoard });
      }
    }
  };
}

/** Nothing runs, and the checks judge the attached traces. */
function openIdleRig(setup: RigSetup): Rig {
  const station = new Station(setup, { clock: new Agenda({ nowNs: 0 }), faults: {} });
  station.begin();
  const nothing = (): Promise<void> => Promise.resolve();
  return {
    nowNs: 0,
    advanceTo: nothing,
    play: (event) => station.play(event),
    report: () => station.report(),
    close: nothing,
  };
}
