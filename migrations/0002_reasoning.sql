-- The second format. A reader makes these same objects in memory for a file that lacks them, so each
-- is named with its schema.

-- The proofs inside with-brr-data forms. `form` tells the forms of a run apart. This takes the place
-- of event_rows.marked, since one top-level form may hold many.
CREATE TABLE main.brr_data_proofs (
  proof INTEGER PRIMARY KEY REFERENCES proof_rows,
  form INTEGER NOT NULL
);
INSERT INTO main.brr_data_proofs (proof, form)
SELECT p.id, e.id FROM proof_rows p JOIN event_rows e ON e.id = p.event WHERE e.marked;
