// The ceiling: a Fastify route that does nothing and logs nothing.
import Fastify from 'fastify';

const app = Fastify().post('/v1/sessions/:id/jobs', (_request, reply) => reply.code(201).send({}));
await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
