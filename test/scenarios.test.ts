import { describe } from 'vitest';
import { testScenarios } from '../hil/api/vitest.ts';

const SCENARIOS = new URL('../scenarios', import.meta.url);

describe('on the emulated board', () => testScenarios(SCENARIOS));
