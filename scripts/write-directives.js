// directives.graphql is canCanTypeDefs as a file, for editors and code generators.
import { writeFileSync } from 'node:fs';
import { canCanTypeDefs } from '../src/plan/type-defs.ts';

writeFileSync('directives.graphql', canCanTypeDefs);
