-- Version 1.0 wrote created_at with no offset, so a server outside UTC stored it shifted by its zone.
-- A version 7 id starts with the time at which it was drawn, a moment after created_at. Zones differ by whole
-- quarters of an hour, so rounding finds the shift, and taking that off restores the very millisecond.
CREATE FUNCTION zone_shift(id UUID, created_at TIMESTAMPTZ) RETURNS INTERVAL
LANGUAGE plpgsql IMMUTABLE STRICT
AS $$
DECLARE
  digits TEXT := replace(id::text, '-', '');
  drawn_at TIMESTAMPTZ := to_timestamp(('x' || left(digits, 12))::bit(48)::bigint / 1000.0);
  quarters NUMERIC := round(extract(epoch FROM created_at - drawn_at) / 900);
BEGIN
  -- No zone is 16 hours from UTC.
  RETURN CASE WHEN substr(digits, 13, 1) = '7' AND abs(quarters) < 64 THEN quarters ELSE 0 END * interval '15 min';
END
$$;

-- A replica of that version may go on creating sessions during the upgrade.
CREATE FUNCTION remove_zone_shift() RETURNS TRIGGER
LANGUAGE plpgsql
SET search_path FROM CURRENT
AS $$
BEGIN
  NEW.created_at := NEW.created_at - zone_shift(NEW.id, NEW.created_at);
  RETURN NEW;
END
$$;

CREATE TRIGGER sessions_created_in_utc BEFORE INSERT ON sessions
FOR EACH ROW EXECUTE FUNCTION remove_zone_shift();

UPDATE sessions SET created_at = created_at - zone_shift(id, created_at)
WHERE zone_shift(id, created_at) <> interval '0';
