import type { Command } from 'commander';
import { describeTarget } from '../../engine/declaration/check';
import type { Model } from '../../engine/declaration/model';
import { formatNumber } from '../../engine/format';
import { runCheck, selectChecks, type CheckResult } from '../../engine/run/verify';
import { EXIT, note, print, printJson } from './output';

function describeResult({ id, title, pass, comparisons, error }: CheckResult): string {
  const lines = comparisons.map(
    (each) =>
      `${each.label}: ${formatNumber(each.measured, 7)}, expected ${describeTarget(each)}${each.pass ? '' : '  ← fails'}`,
  );
  return [`${pass ? 'pass' : 'FAIL'}  ${id}  ${title}`, ...lines, ...(error ? [error] : [])].join(
    '\n        ',
  );
}

export function addVerifyCommand(program: Command, models: readonly Model[]): void {
  program
    .command('verify')
    .description('check the solvers against known answers')
    .argument('[model]', "a model's id, a prefix of check ids such as fft-core, or one check's id")
    .option('--full', 'add the slow and the timed checks')
    .option('--json', 'print JSON')
    .action(async (subject: string | undefined, { full = false, json = false }) => {
      const results: CheckResult[] = [];
      for (const check of await selectChecks(models, subject, full)) {
        const result = await runCheck(check);
        results.push(result);
        if (json) note(`${result.pass ? 'pass' : 'FAIL'}  ${check.id}`);
        else print(describeResult(result));
      }
      if (json) printJson(results);
      const passed = results.filter(({ pass }) => pass).length;
      note(`${passed} of ${results.length} checks pass.`);
      process.exitCode = passed === results.length ? EXIT.success : EXIT.failure;
    });
}
