-- A session's own α for the policy `alpha`. Null stands for the paper's, so no stored row changes.
ALTER TABLE sessions
  ADD COLUMN alpha DECIMAL,
  ADD CONSTRAINT sessions_alpha_is_for_alpha CHECK (alpha IS NULL OR (policy = 'alpha' AND alpha > 0)) NOT VALID;
