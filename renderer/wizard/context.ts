import { createContext, useContext } from 'react';
import type { Json } from '../../engine/declaration/solver';
import type { MicrostructurePreview } from '../../main/ipc/data';
import type { Loaded } from '../components/hooks';

/** What editors know of the set-up beyond their own field. */
export interface Surroundings {
  /** `last` outlives a typing error, so that the form does not change shape under the user's hands. */
  microstructure: Loaded<MicrostructurePreview> & { last?: MicrostructurePreview };
  /** The user can cancel the reading of a file, and ask for it again. */
  reading: { halted: boolean; setHalted(halted: boolean): void };
  materials: Json[];
  /** The crystal symmetry of each phase's material, for phases that have none of their own. */
  symmetries: string[];
  /** Rewrites the set-up around a file, where the model can. */
  adopt?(file: string): void;
}

export const WizardContext = createContext<Surroundings>({
  microstructure: { loading: false },
  reading: { halted: false, setHalted: () => undefined },
  materials: [],
  symmetries: [],
});

export const useWizard = (): Surroundings => useContext(WizardContext);
