import type { Check } from '../../../declaration/check';
import { theoryChecks } from './theory/checks';

export const checks: Check[] = [...theoryChecks];
