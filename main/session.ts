/** Which project is open, and the questions asked before it is closed. */
import { ask, chooseFiles, chooseTarget } from './dialogs';
import { command } from './window';
import { Workspace } from './workspace';

let open: Workspace | undefined;

export const workspace = (): Workspace => (open ??= Workspace.create());

/** Gives the file, unless the user cancelled. */
export async function saveProject(askForName: boolean): Promise<string | undefined> {
  // Damage that comes to light in unpacking takes the project's name away.
  await workspace().unpacked();
  const { file, name } = workspace();
  if (!askForName && (await workspace().fateOfFile()) === 'changed') {
    const answer = await ask(
      `“${name}” has been changed by something else.`,
      `Saving would replace what ${file} holds now.`,
      ['Save as…', 'Replace'],
    );
    if (answer === undefined) return undefined;
    askForName = answer === 'Save as…';
  }
  const suggestion = file?.replace(/\.slipline$/i, '') ?? name;
  const target = file && !askForName ? file : await chooseTarget('Save project', suggestion, 'slipline');
  if (target) await workspace().save(target);
  return target;
}

/** Whether the project may be closed. It is saved first if the user wants that. */
export async function confirmClose(): Promise<boolean> {
  const fate = await workspace().fateOfFile();
  const { name, file, dirty, processes } = workspace();
  if (!dirty && !fate && processes.length === 0) return true;
  const [question, detail] = fate
    ? [
        `The file of “${name}” has been ${fate === 'gone' ? 'moved or deleted' : 'changed by something else'}.`,
        `${file} no longer holds the project that is open. Save it before closing?`,
      ]
    : [`Save the changes to “${name}”?`, 'They are lost if you do not save them.'];
  const answer = await (processes.length > 0
    ? ask(
        processes.length === 1
          ? 'A run is still in progress.'
          : `${processes.length} runs are still in progress.`,
        'Saving stops at a checkpoint, from which you can resume after opening the project again.',
        ['Stop and save', 'Don’t save'],
      )
    : ask(question, detail, ['Save', 'Don’t save']));
  if (answer === undefined || answer === 'Don’t save') return answer !== undefined;
  await Promise.all(processes.map((hosted) => hosted.stop()));
  return (await saveProject(fate !== undefined)) !== undefined;
}

async function replaceWith(next: Workspace): Promise<void> {
  await open?.close();
  open = next;
  next.startUnpacking();
  next.publish();
}

export async function recoverProject(): Promise<void> {
  const blank = workspace();
  const recovered = await Workspace.recover(blank);
  // If the user has begun something else by now, the work stays where it is until the next start.
  if (!recovered || open !== blank || blank.dirty) return;
  await replaceWith(recovered);
  command({
    type: 'tell',
    message: 'Slipline did not close properly. Your unsaved work has been recovered.',
  });
}

export async function newProject(): Promise<void> {
  if (await confirmClose()) await replaceWith(Workspace.create());
}

/** The present project stays open unless the other one can be read. */
export async function openProject(file: string | undefined, signal: AbortSignal): Promise<void> {
  const chosen = file ?? (await chooseFiles('Slipline project', ['slipline'])).at(0);
  if (chosen && (await confirmClose())) await replaceWith(await Workspace.open(chosen, signal));
}
