import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, InputError } from '../errors.ts';
import { shippedFile } from '../package-root.ts';
import { plain } from '../report/terminal.ts';

const SCHEMA = 'scenario.schema.json';

/** Returns false, and touches nothing, if something is already there. */
function create(file: string, text: string): boolean {
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    throw new InputError(
      `cannot make this folder: ${existsSync(dirname(file)) ? 'a file has its name' : causeOf(error)}`,
      { file: dirname(file) },
    );
  }
  try {
    writeFileSync(file, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (error instanceof Error && 'code' in error && error.code === 'EEXIST') return false;
    throw new InputError(`cannot write it: ${causeOf(error)}`, { file });
  }
}

/** `txbench init`. Returns the exit status. */
export function init(folder: string): number {
  const shipped = (path: string): string => readFileSync(shippedFile(path), 'utf8');
  // The project's own copy of txbench keeps its schema current; without one, the scenarios get a copy.
  const isDependency = existsSync(join(folder, 'node_modules/txbench', SCHEMA));
  const schema = isDependency ? `../node_modules/txbench/${SCHEMA}` : `./${SCHEMA}`;
  const files = {
    'scenarios/first.yaml': `# yaml-language-server: $schema=${schema}\n${shipped('hil/cli/templates/first.yaml')}`,
    ...(isDependency ? {} : { [`scenarios/${SCHEMA}`]: shipped(SCHEMA) }),
    '.github/workflows/txbench.yml': shipped('hil/cli/templates/workflow.yml'),
  };
  for (const [path, text] of Object.entries(files)) {
    const file = join(folder, path);
    console.log(create(file, text) ? `wrote ${plain(file)}` : `kept  ${plain(file)}, which was already there`);
  }
  console.log(`\nNext: ${isDependency ? 'npx ' : ''}txbench run ${plain(join(folder, 'scenarios'))}`);
  if (!isDependency)
    console.log('The workflow needs txbench as a devDependency: npm install --save-dev <its git URL or tarball>');
  return 0;
}
