import { expect, it } from 'vitest';
import { historyOf, record, redo, undo } from './history';

it('undoes the keystrokes of one field together, and other edits one by one', () => {
  const edits = [
    ['1', 'steps', 0],
    ['12', 'steps', 200],
    ['x', 'axis', 300],
    ['y', 'axis', 5000],
  ];
  const history = edits.reduce((sofar, edit) => record(sofar, ...edit), historyOf('start'));
  expect(history.past).toEqual(['start', '12', 'x']);
  expect(redo(undo(undo(history))).present).toBe('x');
  expect(record(undo(history), 'z', 'axis', 5001)).toMatchObject({ past: ['start', '12', 'x'], future: [] });
});
