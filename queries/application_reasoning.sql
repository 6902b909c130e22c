-- The pot-list and the ttrees of application ?1.
SELECT pot_list, initial_ttree, final_ttree
FROM application_rows
WHERE id = ?1
