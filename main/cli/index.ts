import { MODELS } from '../../engine/models/registry';
import { ARGUMENTS } from './invocation';
import { runProgram } from './program';

export const finished = runProgram(MODELS, ARGUMENTS);
