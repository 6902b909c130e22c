-- Applications, before a condition.
SELECT id, parent_id, subsidiaries, step, depth, rule, outcome, reason, ancestors, target, result,
       reason_term, frame, subst, final_subst, type_alist, geneqv
FROM application_rows
