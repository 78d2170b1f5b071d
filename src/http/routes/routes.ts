import type { FastifyPluginCallbackTypebox } from '@fastify/type-provider-typebox';
import type { Services } from '../../sessions/services.js';

export type Routes = FastifyPluginCallbackTypebox<{ services: Services }>;
