-- Lets replicas and workers notice that the database has gone back to an earlier state, as it does in a restore or an
-- asynchronous failover. Triggers keep these records, so that they also cover the writes of replicas of version 1.2.

-- As with a session, every write gives a queue a new random id. src/services/queues/batching/queue-cache.ts explains
-- its use. The default is a constant, so that the table is not rewritten.
ALTER TABLE queues ADD COLUMN write_id UUID NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000';

-- The ids of the 16,384 writes before the latest. The slot is the queue's version modulo 16,384, so each write takes the
-- place of the oldest.
CREATE TABLE queue_writes (
  queue_id UUID NOT NULL REFERENCES queues (id) ON DELETE CASCADE,
  slot     INTEGER NOT NULL,
  write_id UUID NOT NULL,
  PRIMARY KEY (queue_id, slot)
) WITH (fillfactor = 70);

CREATE FUNCTION renew_queue_write_id() RETURNS TRIGGER
LANGUAGE plpgsql
SET search_path FROM CURRENT
AS $$
BEGIN
  INSERT INTO queue_writes VALUES (OLD.id, OLD.version % 16384, OLD.write_id)
  ON CONFLICT (queue_id, slot) DO UPDATE SET write_id = excluded.write_id;
  NEW.write_id := gen_random_uuid();
  RETURN NEW;
END
$$;

CREATE TRIGGER queues_write_id_renews BEFORE UPDATE ON queues
FOR EACH ROW WHEN (NEW.version > OLD.version) EXECUTE FUNCTION renew_queue_write_id();

-- A worker creates its queue again if the database has lost it, but not if someone has deleted it. A week is far longer
-- than a worker takes to find that out.
CREATE TABLE deleted_queues (
  id         UUID PRIMARY KEY,
  owner      TEXT NOT NULL,
  deleted_at TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE INDEX deleted_queues_deleted_at_idx ON deleted_queues (deleted_at);

CREATE FUNCTION record_deleted_queue() RETURNS TRIGGER
LANGUAGE plpgsql
SET search_path FROM CURRENT
AS $$
BEGIN
  DELETE FROM deleted_queues WHERE id = ANY (ARRAY(
    SELECT id FROM deleted_queues WHERE deleted_at < now() - interval '7 days' LIMIT 100 FOR UPDATE SKIP LOCKED));
  INSERT INTO deleted_queues (id, owner) VALUES (OLD.id, OLD.owner) ON CONFLICT DO NOTHING;
  RETURN NULL;
END
$$;

CREATE TRIGGER queues_deletion_is_recorded AFTER DELETE ON queues
FOR EACH ROW EXECUTE FUNCTION record_deleted_queue();
