-- A database as release 0.1.0 left it, with one job still queued. Never make it again.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE assignments (
	id INTEGER NOT NULL,
	name TEXT NOT NULL,
	version_id INTEGER NOT NULL,
	rules JSON NOT NULL,
	regrades_asked INTEGER NOT NULL,
	regrades_queued INTEGER NOT NULL,
	CONSTRAINT pk_assignments PRIMARY KEY (id),
	CONSTRAINT fk_assignments_version_id FOREIGN KEY(version_id) REFERENCES versions (id),
	CONSTRAINT uq_assignments_name UNIQUE (name)
);
INSERT INTO "assignments" VALUES(1,'hw-1',1,'{"deadline": "2020-10-12 17:00", "zone": "Europe/Berlin", "flat_percent": 10, "attempts": 3}',0,0);
CREATE TABLE batch_items (
	id TEXT NOT NULL,
	grading_id INTEGER NOT NULL,
	bundle_id TEXT NOT NULL,
	parcel BLOB NOT NULL,
	CONSTRAINT pk_batch_items PRIMARY KEY (id),
	CONSTRAINT fk_batch_items_bundle_id FOREIGN KEY(bundle_id) REFERENCES bundles (id),
	CONSTRAINT fk_batch_items_grading_id FOREIGN KEY(grading_id) REFERENCES gradings (id) ON DELETE CASCADE,
	CONSTRAINT uq_batch_items_grading_id UNIQUE (grading_id)
);
CREATE TABLE bundles (
	id TEXT NOT NULL,
	built_in TEXT NOT NULL,
	content BLOB NOT NULL,
	CONSTRAINT pk_bundles PRIMARY KEY (id)
);
INSERT INTO "bundles" VALUES('fcfcca741be302c58a65a586c9c7b69c543bac51b26deaa491271f76c86becdd','',X'504B03041400000008000000210039C158FE3E0000004400000018000000646F75626C696E672F61737369676E6D656E742E746F6D6C2BC92CC94955B0555072C92F4DCAC9CC4B57E22A2E4DCACD2C018A452B25E61597A716E915542AC5726564A6A4A4E6818553406A53F572128BD253813200504B03041400000008000000210094DE4FFDCA0000008201000012000000646F75626C696E672F636865636B732E7079A58FCD4E03310C84EF798A514E098A2AB12D052A45E2017A2B375455DE8D5BAAE6674976451F9F6D23CA092EF8667B3CFE669F53C02193E38C63E8531EF04AE564C0E79EBB410897C6D633EC75AC646DA54147858B7D53F7461BA8C6E8AD41488EBDF5145A47882B34B843D44288977A36EBDEB93BA93E1DE350EC520BC77B9440DEAB6840B17C72FEFECC4EAF04A692526E2E12C431B49C0B2833AA9F9B4DCBABA8DEA89BC5C748BED89BD36F088B9F1CCF4F8FBBE5C362376FA644DB8AE6291FF86FB4F545F22FB42F504B010214031400000008000000210039C158FE3E00000044000000180000000000000000000000800100000000646F75626C696E672F61737369676E6D656E742E746F6D6C504B010214031400000008000000210094DE4FFDCA00000082010000120000000000000000000000800174000000646F75626C696E672F636865636B732E7079504B05060000000002000200860000006E0100000000');
CREATE TABLE gradings (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	submission_id INTEGER,
	status TEXT NOT NULL,
	starts INTEGER NOT NULL,
	created_at DATETIME NOT NULL,
	finished_at DATETIME,
	report TEXT,
	CONSTRAINT fk_gradings_submission_id FOREIGN KEY(submission_id) REFERENCES submissions (id)
);
INSERT INTO "gradings" VALUES(1,1,'graded',1,'2026-12-20 02:04:58.597102','2026-12-20 02:05:06.953269','{"schema_version":1,"assignment":"hw-1","submission":"student-a","status":"graded","score":6,"max_score":10,"notes":[],"checks":[{"id":"double.small","task":"double","title":"Small numbers are doubled.","status":"passed","score":6,"max_score":6,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"double.large","task":"double","title":"Large numbers are doubled.","status":"failed","score":0,"max_score":4,"message":"The answer is wrong.","counterexample":{"call":"double(987654321)","expected":"1975308642","actual":"642","differs_at":0,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"answer.py","line":1,"function":"double","source":"def double(n):"},"mend_first":[],"hidden":true}],"run":{"sandbox":"native","seed":0,"private_seed":false,"versions":{"huffman-grader":"0.1.0","hypothesis":"6.177.1","python":"3.11.7"},"seconds":1.17,"inputs":"","limits_reached":{}}}');
INSERT INTO "gradings" VALUES(2,2,'queued',0,'2026-12-20 02:05:11.916263',NULL,NULL);
CREATE TABLE local_jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	kind TEXT NOT NULL,
	arguments JSON NOT NULL,
	priority INTEGER NOT NULL,
	attempts INTEGER NOT NULL,
	not_before DATETIME NOT NULL
);
INSERT INTO "local_jobs" VALUES(2,'grade','{"grading_id": 2}',100,0,'2026-12-20 02:05:11.929106');
CREATE TABLE overrides (
	assignment_id INTEGER NOT NULL,
	user_id INTEGER NOT NULL,
	terms JSON NOT NULL,
	CONSTRAINT pk_overrides PRIMARY KEY (assignment_id, user_id),
	CONSTRAINT fk_overrides_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignments (id),
	CONSTRAINT fk_overrides_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "overrides" VALUES(1,2,'{"extension": "2 days", "extra_attempts": 1}');
CREATE TABLE queue_migrations (
	name TEXT NOT NULL,
	CONSTRAINT pk_queue_migrations PRIMARY KEY (name)
);
CREATE TABLE repositories (
	id TEXT NOT NULL,
	assignment_id INTEGER NOT NULL,
	user_id INTEGER NOT NULL,
	forge TEXT NOT NULL,
	project TEXT NOT NULL,
	branch TEXT NOT NULL,
	secret TEXT NOT NULL,
	CONSTRAINT pk_repositories PRIMARY KEY (id),
	CONSTRAINT fk_repositories_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignments (id),
	CONSTRAINT fk_repositories_user_id FOREIGN KEY(user_id) REFERENCES users (id),
	CONSTRAINT uq_repositories_assignment_id_user_id UNIQUE (assignment_id, user_id)
);
CREATE TABLE submissions (
	id INTEGER NOT NULL,
	public_id TEXT NOT NULL,
	user_id INTEGER NOT NULL,
	assignment_id INTEGER NOT NULL,
	"key" TEXT,
	received_at DATETIME NOT NULL,
	file_name TEXT NOT NULL,
	content BLOB,
	forge TEXT,
	project TEXT,
	"commit" TEXT,
	grading_id INTEGER,
	version_id INTEGER,
	status TEXT NOT NULL,
	score TEXT,
	max_score TEXT,
	CONSTRAINT pk_submissions PRIMARY KEY (id),
	CONSTRAINT fk_submissions_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignments (id),
	CONSTRAINT fk_submissions_user_id FOREIGN KEY(user_id) REFERENCES users (id),
	CONSTRAINT uq_submissions_public_id UNIQUE (public_id),
	CONSTRAINT uq_submissions_user_id_assignment_id_key UNIQUE (user_id, assignment_id, "key")
);
INSERT INTO "submissions" VALUES(1,'27d849697cb09c49988f',2,1,NULL,'2026-12-20 02:04:58.547867','answer.py',X'64656620646F75626C65286E293A0A2020202072657475726E2032202A206E202520313030300A',NULL,NULL,NULL,1,1,'graded','6','10');
INSERT INTO "submissions" VALUES(2,'6a514a3a1bd0b59bd847',2,1,NULL,'2026-12-20 02:05:11.806819','answer.py',X'64656620646F75626C65286E293A0A2020202072657475726E2032202A206E0A',NULL,NULL,NULL,NULL,NULL,'queued',NULL,NULL);
CREATE TABLE users (
	id INTEGER NOT NULL,
	"key" TEXT NOT NULL,
	login TEXT NOT NULL,
	name TEXT NOT NULL,
	role TEXT NOT NULL,
	ids JSON NOT NULL,
	token_hash TEXT,
	CONSTRAINT pk_users PRIMARY KEY (id),
	CONSTRAINT uq_users_key UNIQUE ("key"),
	CONSTRAINT uq_users_token_hash UNIQUE (token_hash)
);
INSERT INTO "users" VALUES(1,'staff','staff','','staff','["staff"]','ea8267e0c2253631bdcd1d82f29802a4bc656ef06070e5cf1830d3ab626b9d64');
INSERT INTO "users" VALUES(2,'student-a','student-a','Student A','student','["student-a"]','5b5b54593b23d9b0e602b782374a6fe4d21c1eef8094d57a28573594d0dd2aa9');
CREATE TABLE versions (
	id INTEGER NOT NULL,
	name TEXT NOT NULL,
	number INTEGER NOT NULL,
	bundle_id TEXT NOT NULL,
	seed TEXT NOT NULL,
	title TEXT NOT NULL,
	max_score TEXT NOT NULL,
	wanted JSON NOT NULL,
	created_at DATETIME NOT NULL,
	CONSTRAINT pk_versions PRIMARY KEY (id),
	CONSTRAINT fk_versions_bundle_id FOREIGN KEY(bundle_id) REFERENCES bundles (id)
);
INSERT INTO "versions" VALUES(1,'hw-1',1,'fcfcca741be302c58a65a586c9c7b69c543bac51b26deaa491271f76c86becdd','0','Doubling','10','["answer.py"]','2026-12-20 02:04:57.558301');
CREATE TABLE visits (
	cookie_hash TEXT NOT NULL,
	token_hash TEXT NOT NULL,
	ends_at DATETIME NOT NULL,
	CONSTRAINT pk_visits PRIMARY KEY (cookie_hash)
);
CREATE INDEX ix_visits_ends_at ON visits (ends_at);
CREATE INDEX ix_versions_name ON versions (name);
CREATE INDEX ix_submissions_assignment_id_id ON submissions (assignment_id, id);
CREATE INDEX ix_gradings_status ON gradings (status);
CREATE INDEX ix_gradings_submission_id ON gradings (submission_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('gradings',2);
INSERT INTO "sqlite_sequence" VALUES('local_jobs',2);
COMMIT;
