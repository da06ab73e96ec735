import { serveTasks } from '../suite/threads.ts';
import { type Batch, Runner } from './attempt.ts';

const runner = new Runner();

serveTasks((batch: Batch, signal) => runner.run(batch, signal));
