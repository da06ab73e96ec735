import * as z from 'zod';
import { ALTERNATIVES } from './fields.ts';
import { SCENARIO_SCHEMAS, systemKey } from './schema.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;

function describe(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...described } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      const forms = ALTERNATIVES.get(zodSchema);
      if (forms) jsonSchema.anyOf = forms.map(describe);
    },
  });
  return described;
}

/** What editors complete and check scenarios with. It knows keys and their shapes; units and ranges need the loader. */
export function scenarioJsonSchema(): JsonSchema {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'txbench scenario',
    type: 'object',
    required: ['system'],
    properties: { system: describe(systemKey.describe('avis is §15.251, and uwb is §15.250.')) },
    anyOf: [{ required: ['duration'] }, { required: ['traces'] }],
    if: { required: ['system'], properties: { system: describe(SCENARIO_SCHEMAS.uwb.shape.system) } },
    // biome-ignore lint/suspicious/noThenProperty: JSON Schema's own keyword.
    then: describe(SCENARIO_SCHEMAS.uwb),
    else: describe(SCENARIO_SCHEMAS.avis),
  };
}
