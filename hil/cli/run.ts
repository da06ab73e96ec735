import { existsSync } from 'node:fs';
import { type BenchChoice, boardKind } from '../bench/select.ts';
import { InputError } from '../errors.ts';
import { formatAnnotation } from '../report/github.ts';
import { Progress } from '../report/progress.ts';
import { formatHeadline, formatScenario, formatSummary, plain, styleOf } from '../report/terminal.ts';
import type { ScenarioResult } from '../result.ts';
import { findScenarios, parseShard, shareOf } from '../suite/discover.ts';
import type { JobResult } from '../suite/job.ts';
import { checkOutputs, type Outputs, waveformStems, writeOutputs } from '../suite/outputs.ts';
import { runAll } from '../suite/run-all.ts';

export interface RunFlags extends BenchChoice, Outputs {
  jobs: number;
  shard?: string;
  baseline?: string;
  maxShrink?: string[];
  watch?: boolean;
  brief?: boolean;
  signal: AbortSignal;
}

const USUAL_FOLDER = 'scenarios';

type Compare = (result: ScenarioResult) => ScenarioResult;

/** `txbench run`. Returns the exit status. */
export async function run(paths: readonly string[], flags: RunFlags): Promise<number> {
  checkFlags(paths, flags);
  const shard = flags.shard === undefined ? { index: 1, count: 1 } : parseShard(flags.shard);
  const everyFile = (): string[] => findScenarios(paths.length > 0 ? paths : [USUAL_FOLDER]);
  const everyShardsFiles = everyFile();
  const compare = await comparisonOf(flags);
  checkOutputs(flags, everyShardsFiles);

  let all = shareOf(everyShardsFiles, shard);
  const stillThere = (): string[] => {
    try {
      return shareOf(everyFile(), shard);
    } catch {
      // A folder is briefly empty or gone while git switches branches.
      return [];
    }
  };
  const watcher = flags.watch ? new (await import('../suite/watch.ts')).Watcher(stillThere) : undefined;
  const latest = new Map<string, JobResult>();
  for (let changed = all; ; ) {
    const stems = waveformStems([...new Set([...everyShardsFiles, ...all])]);
    for (const done of await runFiles(changed, flags, stems, compare)) latest.set(done.result.file, done);
    const status = await conclude(
      all.flatMap((file) => latest.get(file) ?? []),
      flags,
    );
    if (!watcher || flags.signal.aborted) return status;
    console.log('Watching for changes. Ctrl-C stops.\n');
    const next = await watcher.next(flags.signal);
    if (!next) return status;
    ({ all, changed } = next);
  }
}

function checkFlags(paths: readonly string[], flags: RunFlags): void {
  const kind = boardKind(flags.board);
  if (paths.length === 0 && !existsSync(USUAL_FOLDER)) {
    throw new InputError(
      `name a scenario file or folder: there is no ${USUAL_FOLDER}/ here. "txbench init" writes one`,
    );
  }
  if (flags.jobs > 1 && (kind === 'serial' || kind === 'remote')) {
    throw new InputError('--jobs needs a simulated board: a real or remote one runs one scenario at a time');
  }
  if (flags.vcd !== undefined && kind === 'remote')
    throw new InputError('--vcd: a remote bench sends back results, not waveforms');
  if (flags.broker !== undefined && kind === 'remote')
    throw new InputError("--broker: a remote bench's broker is the one in --board");
  if (flags.maxShrink && flags.baseline === undefined) throw new InputError('--max-shrink goes with --baseline');
}

async function comparisonOf({ baseline: file, maxShrink = [] }: RunFlags): Promise<Compare> {
  if (file === undefined) return (result) => result;
  const [{ againstBaseline, readBaseline }, { parseAllowance }] = await Promise.all([
    import('../suite/baseline.ts'),
    import('../suite/shrinkage.ts'),
  ]);
  const [baseline, allowance] = [readBaseline(file), parseAllowance(maxShrink)];
  return (result) => againstBaseline(result, baseline, allowance);
}

async function runFiles(
  files: readonly string[],
  flags: RunFlags,
  stems: Map<string, string>,
  compare: Compare,
): Promise<JobResult[]> {
  const { board, broker, allowUnleased, vcd } = flags;
  const jobs = files.map((file) => ({
    file,
    bench: { board, broker, allowUnleased },
    record: flags.html !== undefined,
    vcd: vcd === undefined ? undefined : { folder: vcd, stem: stems.get(file) ?? 'scenario' },
  }));
  const progress = new Progress(process.stderr, files.length);
  let ended = 0;
  const showBar = (): void => progress.show(ended, files[ended] ?? '');
  showBar();
  const results = await runAll(jobs, flags.jobs, flags.signal, {
    onProgress: (text) => progress.tell(ended, text),
    onDone(done) {
      done.result = compare(done.result);
      ended++;
      if (files.length > 1) progress.tell(ended, `${done.result.outcome} ${done.result.file}`);
    },
    onNext({ result }) {
      progress.clear();
      print(result, flags);
      showBar();
    },
  });
  progress.clear();
  return results;
}

function print(result: ScenarioResult, { brief }: RunFlags): void {
  const style = styleOf(process.stdout);
  const { outcome, problems } = result;
  if (outcome !== 'error') {
    console.log(brief && outcome === 'passed' ? formatHeadline(result, style) : `${formatScenario(result, style)}\n`);
  } else {
    if (result.checks.length > 0) console.log(formatScenario({ ...result, problems: [] }, style));
    for (const problem of problems) console.error(`txbench: ${plain(problem)}`);
  }
  if (outcome !== 'passed' && process.env.GITHUB_ACTIONS === 'true') {
    console.log(formatAnnotation(result, process.env.GITHUB_WORKSPACE ?? '.'));
  }
}

async function conclude(done: readonly JobResult[], flags: RunFlags): Promise<number> {
  const results = done.map(({ result }) => result);
  console.log(
    results.length > 0 ? formatSummary(results, styleOf(process.stdout)) : 'No scenario falls to this shard.',
  );
  await writeOutputs(flags, done);
  if (results.some(({ outcome }) => outcome === 'error')) return 2;
  return results.some(({ outcome }) => outcome === 'failed') ? 1 : 0;
}
