import { runJob } from './job.ts';
import { serveTasks } from './threads.ts';

serveTasks(runJob);
