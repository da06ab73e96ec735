import type { Installation } from '../../firmware-model/part15/installations.ts';
import type { AntennaSettings } from './sections/antenna.ts';
import type { BoardSettings } from './sections/board.ts';
import type { CaptureSettings } from './sections/capture.ts';
import type { Conditions } from './sections/conditions.ts';
import type { Expectation } from './sections/expect.ts';
import type { ExploreSettings } from './sections/explore.ts';
import type { Method } from './sections/method.ts';
import type { AvisRadioSettings } from './sections/radio-avis.ts';
import type { UwbRadioSettings } from './sections/radio-uwb.ts';
import type { Site } from './sections/site.ts';
import type { TimelineEvent } from './sections/timeline.ts';
import type { TraceSettings } from './sections/traces.ts';

export type { Conditions, TimelineEvent };

/** What is under test. Paths are absolute. */
export type Subject =
  /** `settings` is the `model` block as written, without `module`: the bench sends it as a `configure` command. */
  | { kind: 'model'; module: string | undefined; settings: Record<string, unknown> }
  | { kind: 'firmware'; file: string }
  | { kind: 'capture'; capture: CaptureSettings }
  /** Nothing runs: the attached traces are all there is. */
  | { kind: 'traces' };

interface Common {
  name: string;
  /** As the user named it, for messages and results. */
  file: string;
  /** The scenario as written, with absolute paths. `parseScenario` reads it back. */
  source: Record<string, unknown>;
  durationNs: number;
  subject: Subject;
  board: BoardSettings;
  antenna: AntennaSettings;
  site: Site;
  installation: Installation;
  /** Every combination of `conditions`; never empty. */
  corners: Conditions[];
  method: Method;
  traces: TraceSettings[];
  /** In the order written. */
  timeline: TimelineEvent[];
  expect: Expectation;
  explore: ExploreSettings;
}

export interface AvisScenario extends Common {
  system: 'avis';
  radio: AvisRadioSettings;
}

export interface UwbScenario extends Common {
  system: 'uwb';
  radio: UwbRadioSettings;
}

/** A valid scenario as plain data, its defaults filled in. */
export type Scenario = AvisScenario | UwbScenario;
