/** Tasks on the material library. `folder` holds the user's own materials. */
import { LIBRARY } from '../../engine/crystal/library';
import { listUserMaterials, removeUserMaterial, saveUserMaterial } from '../../engine/crystal/user-materials';
import { InputError } from '../../engine/errors';
import { memberOf } from '../../engine/project/json-schema';
import type { LibraryEntry } from '../ipc/data';

export function listMaterials(folder: string): LibraryEntry[] {
  return [...LIBRARY.map(({ material }) => ({ material })), ...listUserMaterials(folder).materials];
}

/** Nothing is ever replaced, so a name that is taken is refused. */
export function saveMaterial(folder: string, material: unknown): LibraryEntry[] {
  const name = memberOf(material, 'name');
  if (listMaterials(folder).some((entry) => entry.material.name === name))
    throw new InputError(
      `The library already has a material named “${String(name)}”. Give this one another name.`,
    );
  saveUserMaterial(folder, material);
  return listMaterials(folder);
}

export function removeMaterial(folder: string, id: string): LibraryEntry[] {
  removeUserMaterial(folder, id);
  return listMaterials(folder);
}
