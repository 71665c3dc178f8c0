import type { Decimal } from 'decimal.js';
import type { Ability, AbilityBuilder } from 'graphql-cancan/ability';

export interface Post {
  id: number;
  title: string;
  status: 'draft' | 'live';
  published: boolean;
  publishedAt: Date | null;
  views?: bigint;
  length: number;
  keywords: string[];
  price: Decimal | null;
  extra: unknown;
  author: User | null;
  comments: readonly Comment[];
}

export interface Comment {
  id: number;
  body: string;
  post: Post;
}

export declare class Key {
  equals(other: Key): boolean;
}

export declare class User {
  id: number;
  key: Key;
  friends: Set<Key> | null;
  name: string;
  team: Promise<{ id: number }>;
  get isAdmin(): boolean;
  greet(): string;
}

export interface Blog {
  actions: 'read' | 'update' | 'modify';
  subjects: {
    Post: { record: Post; attributes: 'title' | 'status' };
    Comment: { record: Comment; attributes: 'body' };
    User: { record: User; attributes: 'name' };
    Report: { record: object; attributes: never };
  };
}

export declare const post: Post;
export declare const user: User;
export declare const blog: Ability<Blog>;
export declare const plain: Ability;
export declare const rules: AbilityBuilder<Blog>;
export declare const untyped: AbilityBuilder;
