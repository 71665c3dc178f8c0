import { configureNest } from './configure.js';

export default configureNest(import.meta.url);
