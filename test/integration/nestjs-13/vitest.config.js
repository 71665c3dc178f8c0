import { configureNest } from '../nestjs/configure.js';

export default configureNest(import.meta.url);
