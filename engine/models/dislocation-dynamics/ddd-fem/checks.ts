import type { Check } from '../../../declaration/check';
import { elementChecks } from './elements/checks';
import { mechanismChecks } from './elements/mechanism-checks';
import { theoryChecks } from './theory/checks';

export const checks: Check[] = [...theoryChecks, ...elementChecks, ...mechanismChecks];
