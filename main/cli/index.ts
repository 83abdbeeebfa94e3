import { MODELS } from '../../engine/models/registry';
import { runProgram } from './program';

void runProgram(MODELS, process.argv.slice(2));
