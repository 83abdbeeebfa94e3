/** The worker thread in which a study's members run. */
import { MODELS } from '../../engine/models/registry';
import { serveMembers } from '../../engine/studies/queues/local';

serveMembers(MODELS);
