import { Field, Int, ObjectType } from '@nestjs/graphql';
import { CanCan } from 'graphql-cancan/nestjs';

@ObjectType()
@CanCan({ action: 'read' })
export class Post {
  @Field(() => Int) id: number;
  @Field() title: string;
  @Field(() => Int, { nullable: true }) @CanCan({ action: 'audit' }) revenue: number;
}
