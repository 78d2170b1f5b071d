import type { FastifyPluginCallbackTypebox } from '@fastify/type-provider-typebox';
import type { Services } from '../../services/services.js';

/** A Fastify plugin that registers a group of routes. Each handler's request is typed from its route's schemas. */
export type Routes = FastifyPluginCallbackTypebox<{ services: Services }>;
