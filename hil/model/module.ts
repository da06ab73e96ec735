import { pathToFileURL } from 'node:url';
import * as z from 'zod';
import type { Controller } from '../../firmware-model/controller.ts';
import { causeOf, InputError } from '../errors.ts';
import { isMapping } from '../scenario/fields.ts';

const command = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('key'), whileLocked: z.boolean().optional() }),
  z.object({ kind: z.literal('unkey') }),
  z.object({ kind: z.literal('spi'), bytes: z.array(z.int().min(0).max(255)).min(1), reply: z.boolean().optional() }),
  z.object({ kind: z.literal('watch'), signal: z.enum(['lock', 'ramp']) }),
  z.object({ kind: z.literal('wake'), atUs: z.number() }),
  z.object({ kind: z.literal('refuse'), reason: z.string() }),
]);

const step = z.object({ state: z.unknown(), commands: z.array(command) });

const status = z.object({
  phase: z.enum(['boot', 'idle', 'armed', 'emitting', 'fault']),
  detail: z.string().optional(),
});

function checked<Value>(schema: z.ZodType<Value>, value: unknown, method: string): Value {
  if (value instanceof Promise) throw new Error(`${method}() must not be async: a controller is a pure function`);
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`${method}() returned a wrong ${issue?.path.join('.') || 'value'}: ${issue?.message}`);
}

/** Adds the place of a throw to its message, since no stack trace is shown. */
function located<Value>(call: () => Value): Value {
  try {
    return call();
  } catch (error) {
    // Outside an ES module package tsx runs the code from a data URL, whose frames name no line of the file.
    const frame = error instanceof Error ? /^\s+at .*/m.exec(error.stack ?? '')?.[0] : undefined;
    const place = /([^/\\%]+\.[cm]?[jt]s):(\d+):\d+\)?$/.exec(frame?.slice(-300) ?? '');
    throw place ? new Error(`${causeOf(error)} (${place[1]}:${place[2]})`) : error;
  }
}

function isController(value: unknown): value is Controller {
  return (
    isMapping(value) && 'initial' in value && typeof value.step === 'function' && typeof value.status === 'function'
  );
}

/**
 * Loads a user's controller afresh, so that neither an edit nor a variable at its top level outlives a run.
 * tsx strips its types without checking them, so what it returns is checked here.
 */
export async function loadController(file: string): Promise<Controller> {
  const { tsImport } = await import('tsx/esm/api');
  let exported: unknown;
  try {
    exported = await tsImport(pathToFileURL(file).href, import.meta.url);
  } catch (error) {
    throw new InputError(`cannot load the controller: ${causeOf(error).replace(/\s*\n\s*/g, ' ')}`, { file });
  }
  // Outside an ES module package tsx compiles to CommonJS, which nests the default export one deeper.
  while (isMapping(exported) && !isController(exported) && 'default' in exported) exported = exported.default;
  if (!isController(exported)) {
    throw new InputError('its default export must be a Controller: an object with initial, step() and status()', {
      file,
    });
  }
  const controller = exported;
  return {
    initial: controller.initial,
    step: (state, input, nowUs) =>
      checked(
        step,
        located(() => controller.step(state, input, nowUs)),
        'step',
      ),
    status: (state) => checked(status, controller.status(state), 'status'),
  };
}
