import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import { openMqttBus } from '../../brokers/mqtt-bus.ts';
import { cornerName } from '../bench/corners.ts';
import { type BenchChoice, localRig } from '../bench/select.ts';
import { describeSubject } from '../bench/subject.ts';
import type { System } from '../checks/catalogue.ts';
import { Display } from '../drive/display.ts';
import { DriveSession } from '../drive/session.ts';
import { driveSetup } from '../drive/setup.ts';
import { InputError } from '../errors.ts';
import { WholeFile, writeWhole } from '../files/write.ts';
import { formatScenario, plain, styleOf } from '../report/terminal.ts';
import type { ScenarioResult } from '../result.ts';

export interface DriveOptions extends BenchChoice {
  /** Its name in MQTT topics. */
  name: string;
  system?: System | undefined;
  /** The page's. */
  port?: number | undefined;
  /** The embedded broker's. */
  brokerPort?: number | undefined;
  /** Where the drive is saved as a scenario when it ends. */
  save?: string | undefined;
  /** Lets `save` overwrite a file. */
  force?: boolean | undefined;
  signal: AbortSignal;
}

const STATUS: Record<ScenarioResult['outcome'], number> = { passed: 0, failed: 1, error: 2 };

/** `txbench drive`. Runs until `signal` aborts or the bench breaks, and returns the exit status. */
export async function drive(file: string | undefined, options: DriveOptions): Promise<number> {
  const { name, board, broker, brokerPort, port, signal } = options;
  if (broker !== undefined && brokerPort !== undefined) {
    throw new InputError("--broker-port is the embedded broker's: with --broker, the port goes in the URL");
  }
  const setup = driveSetup(file, options.system);
  const { scenario, conditions } = setup;
  checkSave(options);
  const openRig = await localRig(options);
  const bus = await openMqttBus({ url: broker, name, port: brokerPort });
  const display = new Display({ scenario, conditions });
  try {
    const subject = describeSubject(scenario, board);
    const topics = `${bus.url}, under ${bus.topicRoot}/`;
    const facts = [subject, cornerName(conditions), topics];
    const url = await display.serve({ name, system: scenario.system, facts, broker: broker ?? bus.url, port });
    const welcome = [
      ...setup.remarks,
      `Driving ${subject}. It starts disarmed; Ctrl-C ends the drive.`,
      `  page  ${url}`,
      `  MQTT  ${topics}`,
    ];
    const session = new DriveSession({ ...setup, board, openRig, bus, display, signal });
    const result = await session.run(() => console.log(welcome.map(plain).join('\n')));
    console.log(`\n${formatScenario(result, styleOf(process.stdout))}`);
    save(session, options);
    return STATUS[result.outcome];
  } finally {
    await display.close();
    await bus.close();
  }
}

/** Hours of driving must not end in finding that they cannot be saved. */
function checkSave({ save: file, force }: DriveOptions): void {
  if (file === undefined) return;
  if (!force && existsSync(file)) throw new InputError('it exists: give --save another name, or add --force', { file });
  new WholeFile(file).discard();
}

function save(session: DriveSession, { save: file, force }: DriveOptions): void {
  if (file === undefined) return;
  const { dir, name, ext } = parse(file);
  let free = file;
  // Something else may have taken the name during the drive.
  for (let number = 2; !force && existsSync(free); number++) free = join(dir, `${name}-${number}${ext}`);
  writeWhole(free, session.scenarioText(free));
  console.log(`Saved the drive as ${plain(free)}.`);
}
