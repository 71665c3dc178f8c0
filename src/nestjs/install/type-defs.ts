import type { GqlModuleOptions } from '@nestjs/graphql';
import { isTypeDefinitionNode, isTypeExtensionNode, parse } from 'graphql';
import type { Element } from '../../plan/elements.js';
import { canCanTypeDefs } from '../../plan/type-defs.js';
import type { Hooks } from './hooks.js';

type TypeDefs = GqlModuleOptions['typeDefs'];

export function withDefinitions(typeDefs: TypeDefs): TypeDefs {
  return lacksDefinitions(typeDefs) ? [canCanTypeDefs, typeDefs ?? []].flat() : typeDefs;
}

function lacksDefinitions(...typeDefs: TypeDefs[]): boolean {
  const sdl = typeDefs.flat().join('\n');
  return sdl.includes('@canCan') && !/\bdirective\s+@canCan\s*\(/.test(sdl);
}

/**
 * Nest merges the files of `typePaths` and prints the result, which can drop a directive without
 * trace. The list fills with what the files themselves say, by coordinate.
 */
export function watchFiles({ loader, options }: Hooks): readonly [string, Element][] {
  const written: [string, Element][] = [];
  const getTypesFromPaths = loader.getTypesFromPaths.bind(loader);
  loader.getTypesFromPaths = async (paths) => {
    const files = await getTypesFromPaths(paths);
    for (const element of files.flatMap(elementsIn)) written.push(element);
    // The merge keeps repeated directives apart only if it has their definition.
    return lacksDefinitions(files, options.typeDefs) ? [canCanTypeDefs, ...files] : files;
  };
  return written;
}

function elementsIn(sdl: string): [string, Element][] {
  const elements: [string, Element][] = [];
  // A file may hold nothing but comments, which is no document.
  for (const type of parse(`${sdl}\nscalar End`).definitions.slice(0, -1)) {
    if (!isTypeDefinitionNode(type) && !isTypeExtensionNode(type)) continue;
    elements.push([type.name.value, { astNode: type }]);
    const members = 'fields' in type ? type.fields : 'values' in type ? type.values : [];
    for (const member of members ?? []) {
      const coordinate = `${type.name.value}.${member.name.value}`;
      elements.push([coordinate, { astNode: member }]);
      for (const arg of ('arguments' in member && member.arguments) || [])
        elements.push([`${coordinate}(${arg.name.value}:)`, { astNode: arg }]);
    }
  }
  return elements;
}
