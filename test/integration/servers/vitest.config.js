import { configure } from './configure.js';

export default configure(import.meta.url, 'index.js', { include: ['*.test.ts'] });
