import {
  ChildEntity,
  Column,
  DefaultNamingStrategy,
  DeleteDateColumn,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  TableInheritance,
  VirtualColumn,
} from 'typeorm';
import { openDataSource } from './open.js';

export class Address {}
export class Writer {}
export class Profile {}
export class Shelf {}
export class Book {
  title = 'untitled';
  isSecret = false;
  editorId = null;
}
export class Loan {}
export class Topic {}
export class Note {}
export class Review extends Note {}
export class Erratum extends Note {}

/** Applies decorators without a compiler for them. */
function decorate(target, own, members) {
  for (const [name, decorators] of Object.entries(members)) {
    for (const decorator of [decorators].flat()) decorator(target.prototype, name);
  }
  for (const decorator of own) decorator(target);
}

const id = () => PrimaryColumn(Number);
const optional = (type, options) => Column({ type, nullable: true, ...options });
const deletedAt = () => DeleteDateColumn({ type: Date });
const lowerCase = { to: (text) => text?.toLowerCase(), from: (text) => text };
const prefixed = {
  to: (key) => (typeof key === 'string' ? Number(key.slice(1)) : key),
  from: (key) => key && `t${key}`,
};

decorate(Address, [], { city: optional(String), floor: optional(Number) });
decorate(Writer, [Entity()], {
  id: id(),
  isBanned: Column({ type: Boolean, default: false }),
  homeAddress: Column(() => Address),
  deletedAt: deletedAt(),
  profile: OneToOne(() => Profile, 'writer'),
  books: OneToMany(() => Book, 'author'),
});
decorate(Profile, [Entity()], {
  id: id(),
  isPublic: Column({ type: Boolean }),
  writer: [OneToOne(() => Writer, 'profile'), JoinColumn()],
});
decorate(Shelf, [Entity()], { room: id(), place: id(), isLocked: Column({ type: Boolean }) });
decorate(Topic, [Entity()], {
  id: PrimaryColumn(Number, { transformer: prefixed }),
  name: Column({ type: String }),
  books: ManyToMany(() => Book, 'topics'),
});
decorate(Loan, [Entity()], {
  id: id(),
  readerId: Column({ type: Number }),
  deletedAt: deletedAt(),
  book: ManyToOne(() => Book, 'loans'),
});
decorate(Note, [Entity(), TableInheritance({ column: { type: String, name: 'kind' } })], {
  id: id(),
  isHidden: Column({ type: Boolean }),
  book: ManyToOne(() => Book),
});
decorate(Review, [ChildEntity()], { stars: optional(Number) });
decorate(Erratum, [ChildEntity()], { page: optional(Number) });
decorate(Book, [Entity('the_books')], {
  id: id(),
  title: optional(String, { name: 'book heading' }),
  code: optional(String, { transformer: lowerCase }),
  isSecret: Column({ type: Boolean, select: false, default: false }),
  doubled: VirtualColumn({ type: Number, query: (alias) => `${alias}.id * 2` }),
  origin: Column(() => Address),
  deletedAt: deletedAt(),
  author: ManyToOne(() => Writer, 'books'),
  editorId: optional(Number),
  editor: ManyToOne(() => Writer, { lazy: true }),
  shelf: ManyToOne(() => Shelf, { eager: true }),
  loans: OneToMany(() => Loan, 'book'),
  reviews: OneToMany(() => Review, 'book'),
  topics: [ManyToMany(() => Topic, 'books'), JoinTable({ name: 'book_topics' })],
});

const snake = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
class SnakeCase extends DefaultNamingStrategy {
  columnName(property, given, prefixes) {
    return [...prefixes, given ?? property].map(snake).join('_');
  }
  joinColumnName(relation, key) {
    return `${snake(relation)}_${key}`;
  }
}

/** Writer 3, loan 2 and book 5 are soft-deleted. */
export async function openLibrary(engine) {
  const database = await openDataSource(engine, {
    entities: [Writer, Profile, Shelf, Book, Loan, Topic, Note, Review, Erratum],
    namingStrategy: new SnakeCase(),
    entityPrefix: 'my_',
  });
  const { manager } = database.dataSource;
  const gone = { deletedAt: new Date('2024-01-01') };
  const [open, locked] = [1, 2].map((place) => ({ room: 1, place, isLocked: place === 2 }));
  const [cats, dogs] = ['cats', 'dogs'].map((name, at) => ({ id: `t${at + 1}`, name }));
  const book = (id, author, more) => ({ id, author: author && { id: author }, ...more });
  const save = (entity, rows) => manager.save(entity, manager.create(entity, rows));
  await save(Writer, [
    { id: 1, homeAddress: { city: 'Oslo' } },
    { id: 2, isBanned: true },
    { id: 3, isBanned: true, ...gone },
  ]);
  await save(Profile, [{ id: 7, isPublic: true, writer: { id: 1 } }]);
  await save(Shelf, [open, locked]);
  await save(Topic, [cats, dogs]);
  await manager.save(Book, [
    book(1, 1, { title: 'a', editorId: 2, shelf: open, origin: { city: 'Oslo', floor: 1 } }),
    book(2, 2, { editorId: 1, shelf: locked, origin: { city: 'Rome' }, isSecret: true }),
    book(3, 3, { code: 'x', editorId: 3 }),
    book(4, null, { shelf: open }),
    book(5, 1, gone),
  ]);
  await manager.query('insert into my_book_topics values (1, 1), (1, 2), (2, 2)');
  await save(Loan, [
    { id: 1, readerId: 9, book: { id: 1 } },
    { id: 2, readerId: 9, book: { id: 2 }, ...gone },
  ]);
  await save(Review, [{ id: 1, isHidden: true, stars: 5, book: { id: 1 } }]);
  await save(Erratum, [
    { id: 2, isHidden: true, page: 3, book: { id: 2 } },
    { id: 3, isHidden: false, page: 4, book: { id: 2 } },
  ]);
  return database;
}
