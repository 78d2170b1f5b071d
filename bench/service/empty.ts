// A server whose one Fastify route does nothing and logs nothing. Its rate is the ceiling for any service on Fastify.
import Fastify from 'fastify';

const app = Fastify().post('/v1/sessions/:id/jobs', (_request, reply) => reply.code(201).send({}));
await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
