import { createContext, useContext } from 'react';
import type { MicrostructurePreview } from '../../main/ipc/data';
import type { Loaded } from '../components/hooks';

/** What editors know of the set-up beyond their own field. */
export interface Surroundings {
  microstructure: Loaded<MicrostructurePreview>;
  /** The crystal symmetry of each phase's material, for phases that have none of their own. */
  symmetries: string[];
  /** Rewrites the set-up around a file, where the model can. */
  adopt?(file: string): void;
}

export const WizardContext = createContext<Surroundings>({
  microstructure: { loading: false },
  symmetries: [],
});

export const useWizard = (): Surroundings => useContext(WizardContext);
