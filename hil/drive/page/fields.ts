import * as z from 'zod';
import type { System } from '../../checks/catalogue.ts';
import { html, type Markup } from '../../report/html/markup.ts';
import { isMapping } from '../../scenario/fields.ts';
import { PLAN_SCHEMAS } from '../../scenario/schema.ts';

/** `name` is the setting's path in a scenario, with dots between its keys. */
export function field(name: string, value: unknown): Markup {
  return html`<label>${name.replace(/[.-]/g, ' ')}
    <input name="${name}" value="${String(value ?? '')}" autocomplete="off" spellcheck="false"></label>`;
}

/** Draws a field for each key of a system's `model` block, which holds its value in `plan` or else its default. */
export function planFields(system: System): (plan: unknown) => Markup {
  const schema = z.toJSONSchema(PLAN_SCHEMAS[system], { io: 'input', unrepresentable: 'any' });
  return (plan) => html`${fieldsOf(schema, plan, [])}`;
}

function fieldsOf(schema: unknown, value: unknown, path: readonly string[]): Markup[] {
  if (!isMapping(schema)) return [];
  if (!isMapping(schema.properties)) return [field(path.join('.'), value ?? schema.default)];
  return Object.entries(schema.properties).flatMap(([key, inner]) =>
    fieldsOf(inner, isMapping(value) ? value[key] : undefined, [...path, key]),
  );
}
