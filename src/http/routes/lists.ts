import type { FastifyPluginAsync } from 'fastify';
import type { Services } from '../../services/services.js';
import { acceptUploads } from '../uploads/uploads.js';
import { batchRoutes } from './batches.js';
import { planRoutes } from './plans.js';
import { queueCreationRoutes } from './queue-creation.js';
import { simulationRoutes } from './simulations.js';

/** The routes whose body is a job list. They share a scope, because they need their own parsers for the body. */
export const listRoutes: FastifyPluginAsync<{ services: Services }> = async (scope, { services }) => {
  acceptUploads(scope);
  for (const routes of [batchRoutes, simulationRoutes, planRoutes, queueCreationRoutes])
    await scope.register(routes, { services });
};
