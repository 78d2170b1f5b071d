ALTER TABLE sessions
  ADD COLUMN max_ratio DECIMAL,
  ADD CONSTRAINT sessions_max_ratio_is_for_reserve
    CHECK (max_ratio IS NULL OR (policy = 'reserve' AND max_ratio > 1)) NOT VALID;
