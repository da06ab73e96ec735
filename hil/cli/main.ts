import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { causeOf } from '../errors.ts';
import { shippedFile } from '../package-root.ts';
import { plain } from '../report/terminal.ts';

const BAD_INPUT_OR_BENCH = 2;

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

const port = wholeNumber(0, 65_535);

function jobsOption(): Option {
  return new Option('--jobs <n>', 'worker threads to spread the runs over').argParser(wholeNumber(1, 256)).default(1);
}

function withBench(command: Command, boards: string): Command {
  return command
    .option('--board <board>', boards, 'emulated')
    .option('--broker <url>', 'an MQTT broker to use in place of the embedded one')
    .option(
      '--allow-unleased',
      'let stock StandardFirmata key the transmitter, though it stays keyed if the host dies',
    );
}

/** Each command's code is loaded only when it runs. An action's result is the exit status. */
function program(signal: AbortSignal, finish: (status: number) => void): Command {
  const { version } = JSON.parse(readFileSync(shippedFile('package.json'), 'utf8')) as { version: string };
  const txbench = new Command('txbench')
    .description(
      'Checks transmitter firmware against FCC 47 CFR §15.250 and §15.251. Pre-compliance evidence, not certification.',
    )
    .version(version)
    .exitOverride()
    // A mistyped flag is echoed, and its value may be a broker's URL.
    .configureOutput({ outputError: (text, write) => write(text.replace(/\/\/\S*@/g, '//')) })
    .addHelpText(
      'after',
      '\nExit status: 0 all passed; 1 a scenario failed or a violation was found; 2 bad input or a broken bench.',
    );
  const local = 'emulated, virtual or a serial port';

  withBench(txbench.command('run'), 'emulated, virtual, a serial port or mqtt://HOST/BENCH')
    .description('run scenarios and judge them')
    .argument('[paths...]', 'scenario files or folders (default: scenarios)')
    .option('--json <file>', 'write the results as JSON')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--html <file>', 'write a self-contained report')
    .option('--vcd <folder>', 'write waveforms for each scenario')
    .addOption(jobsOption())
    .option('--shard <i/n>', 'run the i-th of n shares of the scenarios')
    .option('--baseline <file>', 'fail when a margin has shrunk since this JSON result')
    .option(
      '--max-shrink <amount>',
      'how much it may shrink: 10%, 0.5dB, 1MHz, 2ms; may be repeated (default: nothing)',
      (amount, earlier: string[] = []) => [...earlier, amount],
    )
    .option('--watch', 'run again when a scenario or a file that it names changes')
    .option('--brief', 'print one line for a scenario that passes')
    .action(async (paths, flags) => finish(await (await import('./run.ts')).run(paths, { ...flags, signal })));

  txbench
    .command('explore')
    .description('vary a scenario in search of a violation')
    .argument('<file>')
    .option('--runs <n>', 'how many variations to try', wholeNumber(1, 1e9), 1500)
    .option('--seed <n>', 'fixes the outcome', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--out <file>', 'where to save a violation as a scenario (default: NAME-found.yaml)')
    .addOption(
      new Option('--board <board>', 'the board that a model runs on')
        .choices(['emulated', 'virtual'])
        .default('emulated'),
    )
    .addOption(jobsOption())
    .action(async (file, flags) => finish(await (await import('./explore.ts')).explore(file, { ...flags, signal })));

  txbench
    .command('inspect')
    .description('say what txbench reads in a trace, capture or antenna pattern')
    .argument('<file>')
    .option('--json', 'print it as JSON')
    .action(async (file, flags) => finish(await (await import('./inspect.ts')).inspect(file, flags)));

  txbench
    .command('init')
    .description('write a first scenario and a GitHub Actions workflow; overwrites nothing')
    .argument('[folder]', "the project's folder", '.')
    .action(async (folder) => finish((await import('./init.ts')).init(folder)));

  withBench(txbench.command('drive'), local)
    .description('run the model in real time and steer it from a page')
    .argument('[file]', 'a scenario to take the bench and the plan from')
    .addOption(new Option('--system <system>', 'without a file (default: avis)').choices(['avis', 'uwb']))
    .option('--name <name>', 'its name in MQTT topics', 'drive')
    .option('--port <n>', "the page's port (default: any free one)", port)
    .option('--broker-port <n>', "the embedded broker's port (default: any free one)", port)
    .option('--save <file>', 'save the drive as a scenario')
    .option('--force', 'let --save overwrite a file')
    .action(async (file, flags) => finish(await (await import('./drive.ts')).drive(file, { ...flags, signal })));

  withBench(txbench.command('serve'), local)
    .description('offer a board to remote runs')
    .requiredOption('--name <name>', 'the BENCH of mqtt://HOST/BENCH')
    .option('--port <n>', "the embedded broker's port, on loopback (default: 1883)", port)
    .action(async (flags) => finish(await (await import('./serve.ts')).serve({ ...flags, signal })));

  return txbench;
}

/** Tells the user what went wrong, without a stack trace unless TXBENCH_DEBUG asks for one. Returns the exit status. */
export function complain(error: unknown): number {
  if (process.env.TXBENCH_DEBUG) console.error(error);
  for (const line of causeOf(error).split('\n')) console.error(`txbench: ${plain(line)}`);
  return BAD_INPUT_OR_BENCH;
}

export async function main(args: readonly string[], signal: AbortSignal): Promise<number> {
  let status = 0;
  try {
    await program(signal, (finished) => {
      status = finished;
    }).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT_OR_BENCH;
    return complain(error);
  }
}
