import { expect, test } from 'vitest';
import { presetCase } from '../project/case';
import { Project } from '../project/project';
import { startRun } from '../run/runner';
import { reproducibleFiles, scratch } from '../testing/scratch';
import { MODELS } from './registry';

/** Runs until `last(steps)` steps are done. */
function runUntil(model, request, last) {
  const stopping = (solver) => {
    const step = solver.step.bind(solver);
    solver.step = async () => {
      const result = await step();
      if (solver.position().step >= last(solver.position().steps)) run.stop();
      return result;
    };
    return solver;
  };
  const plan = async (parameters) => {
    const planned = await model.plan(parameters);
    return { ...planned, start: async (context) => stopping(await planned.start(context)) };
  };
  const run = startRun([{ ...model, plan }], { ...request, backend: 'cpu' });
  return run.finished;
}

test.each(MODELS)('$id stops, is saved, reopens and resumes as if unbroken', async (model) => {
  const at = scratch();
  const project = Project.create(MODELS, at('first'));
  const whole = await project.addRun('Whole', presetCase(model));
  const broken = await project.addRun('Broken', presetCase(model));
  const stopped = await runUntil(model, { ...project.runRequest(broken.id), threads: 1 }, (steps) =>
    Math.min(steps / 8, 20),
  );
  expect(stopped.status).toBe('stopped');
  await project.save(at('saved.slipline'));

  const reopened = (await Project.open(MODELS, at('saved.slipline'), at('second'))).project;
  const end = () => 2 * stopped.step;
  const resumed = await runUntil(model, { ...reopened.runRequest(broken.id), threads: 2 }, end);
  const unbroken = await runUntil(model, { ...project.runRequest(whole.id), threads: 1 }, end);
  expect(resumed.step).toBeGreaterThan(stopped.step);
  // A model may report how long it took.
  expect({ ...resumed.scalars, cpu_seconds: 0 }).toEqual({ ...unbroken.scalars, cpu_seconds: 0 });
  const [ours, theirs] = [reopened.runFolder(broken.id), project.runFolder(whole.id)].map(reproducibleFiles);
  expect(Object.keys({ ...ours, ...theirs }).filter((name) => ours[name] !== theirs[name])).toEqual([]);
});
