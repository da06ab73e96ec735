import type { OpenRig, Rig, RigSetup } from '../../bench/rig.ts';
import { simulatedRig } from '../../bench/simulated.ts';
import { BenchError } from '../../errors.ts';
import { controllerFor } from '../../model/controllers.ts';
import { MICROSECOND } from '../../signals/time.ts';
import { checkScenario, checkStock } from './fitness.ts';
import { identify } from './identify.ts';
import { checkJumpers, jumpersFor } from './jumpers.ts';
import { Port } from './port.ts';
import { RAMP_WATCH_NS, SerialRig } from './rig.ts';
import { Watch } from './watch.ts';

/** Sets scenarios up on the Uno at `path`. Each holds the port from its opening to its close. */
export function serialRig(path: string, { allowUnleased }: { allowUnleased: boolean }): OpenRig {
  return async (setup: RigSetup): Promise<Rig> => {
    const { scenario, bus, signal } = setup;
    checkScenario(scenario);
    // Captures and traces need no board.
    if (scenario.subject.kind !== 'model') return simulatedRig('virtual')(setup);
    if (!bus) throw new BenchError('a model needs a broker');

    const watch = new Watch(signal);
    let port: Port | undefined;
    try {
      port = await Port.open(path, watch);
      const firmware = await identify(port, watch);
      if (firmware === 'stock') checkStock(scenario, path, allowUnleased);
      const jumpers = jumpersFor(scenario, firmware);
      const controller = await controllerFor(scenario, jumpers.synthesiser ? RAMP_WATCH_NS / MICROSECOND : 0);
      await checkJumpers(port, watch, jumpers, firmware);
      const rig = new SerialRig(setup, { port, watch, jumpers, controller, bus }, firmware);
      await rig.start(scenario.subject.settings);
      return rig;
    } catch (error) {
      watch.close();
      await port?.close();
      throw error;
    }
  };
}
