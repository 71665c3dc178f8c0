export * from './ability/index.js';
