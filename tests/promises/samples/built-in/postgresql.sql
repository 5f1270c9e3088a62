SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE TYPE public.procrastinate_job_event_type AS ENUM (
    'deferred',
    'started',
    'deferred_for_retry',
    'failed',
    'succeeded',
    'cancelled',
    'abort_requested',
    'aborted',
    'scheduled',
    'retried'
);

CREATE TYPE public.procrastinate_job_status AS ENUM (
    'todo',
    'doing',
    'succeeded',
    'failed',
    'cancelled',
    'aborting',
    'aborted'
);

CREATE TYPE public.procrastinate_job_to_defer_v1 AS (
	queue_name character varying,
	task_name character varying,
	priority integer,
	lock text,
	queueing_lock text,
	args jsonb,
	scheduled_at timestamp with time zone
);

CREATE FUNCTION public.procrastinate_cancel_job_v1(job_id bigint, abort boolean, delete_job boolean) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
BEGIN
    IF delete_job THEN
        DELETE FROM procrastinate_jobs
        WHERE id = job_id AND status = 'todo'
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        IF abort THEN
            UPDATE procrastinate_jobs
            SET abort_requested = true,
                status = CASE status
                    WHEN 'todo' THEN 'cancelled'::procrastinate_job_status ELSE status
                END
            WHERE id = job_id AND status IN ('todo', 'doing')
            RETURNING id INTO _job_id;
        ELSE
            UPDATE procrastinate_jobs
            SET status = 'cancelled'::procrastinate_job_status
            WHERE id = job_id AND status = 'todo'
            RETURNING id INTO _job_id;
        END IF;
    END IF;
    RETURN _job_id;
END;
$$;

CREATE FUNCTION public.procrastinate_defer_jobs_v1(jobs public.procrastinate_job_to_defer_v1[]) RETURNS bigint[]
    LANGUAGE plpgsql
    AS $$
DECLARE
    job_ids bigint[];
BEGIN
    WITH inserted_jobs AS (
        INSERT INTO procrastinate_jobs (queue_name, task_name, priority, lock, queueing_lock, args, scheduled_at)
        SELECT (job).queue_name,
               (job).task_name,
               (job).priority,
               (job).lock,
               (job).queueing_lock,
               (job).args,
               (job).scheduled_at
        FROM unnest(jobs) AS job
        RETURNING id
    )
    SELECT array_agg(id) FROM inserted_jobs INTO job_ids;

    RETURN job_ids;
END;
$$;

CREATE FUNCTION public.procrastinate_defer_periodic_job_v2(_queue_name character varying, _lock character varying, _queueing_lock character varying, _task_name character varying, _priority integer, _periodic_id character varying, _defer_timestamp bigint, _args jsonb) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
	_job_id bigint;
	_defer_id bigint;
BEGIN
    INSERT
        INTO procrastinate_periodic_defers (task_name, periodic_id, defer_timestamp)
        VALUES (_task_name, _periodic_id, _defer_timestamp)
        ON CONFLICT DO NOTHING
        RETURNING id into _defer_id;

    IF _defer_id IS NULL THEN
        RETURN NULL;
    END IF;

    UPDATE procrastinate_periodic_defers
        SET job_id = (
            SELECT COALESCE((
                SELECT unnest(procrastinate_defer_jobs_v1(
                    ARRAY[
                        ROW(
                            _queue_name,
                            _task_name,
                            _priority,
                            _lock,
                            _queueing_lock,
                            _args,
                            NULL::timestamptz
                        )
                    ]::procrastinate_job_to_defer_v1[]
                ))
            ), NULL)
        )
        WHERE id = _defer_id
        RETURNING job_id INTO _job_id;

    DELETE
        FROM procrastinate_periodic_defers
        USING (
            SELECT id
            FROM procrastinate_periodic_defers
            WHERE procrastinate_periodic_defers.task_name = _task_name
            AND procrastinate_periodic_defers.periodic_id = _periodic_id
            AND procrastinate_periodic_defers.defer_timestamp < _defer_timestamp
            ORDER BY id
            FOR UPDATE
        ) to_delete
        WHERE procrastinate_periodic_defers.id = to_delete.id;

    RETURN _job_id;
END;
$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.procrastinate_jobs (
    id bigint NOT NULL,
    queue_name character varying(128) NOT NULL,
    task_name character varying(128) NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    lock text,
    queueing_lock text,
    args jsonb DEFAULT '{}'::jsonb NOT NULL,
    status public.procrastinate_job_status DEFAULT 'todo'::public.procrastinate_job_status NOT NULL,
    scheduled_at timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    abort_requested boolean DEFAULT false NOT NULL,
    worker_id bigint,
    CONSTRAINT check_not_todo_abort_requested CHECK ((NOT ((status = 'todo'::public.procrastinate_job_status) AND (abort_requested = true))))
);

CREATE FUNCTION public.procrastinate_fetch_job_v2(target_queue_names character varying[], p_worker_id bigint) RETURNS public.procrastinate_jobs
    LANGUAGE plpgsql
    AS $$
DECLARE
	found_jobs procrastinate_jobs;
BEGIN
    WITH candidate AS (
        SELECT jobs.*
            FROM procrastinate_jobs AS jobs
            WHERE
                -- reject the job if its lock has earlier or higher priority jobs
                NOT EXISTS (
                    SELECT 1
                        FROM procrastinate_jobs AS other_jobs
                        WHERE
                            jobs.lock IS NOT NULL
                            AND other_jobs.lock = jobs.lock
                            AND (
                                -- job with same lock is already running
                                other_jobs.status = 'doing'
                                OR
                                -- job with same lock is waiting and has higher priority (or same priority but was queued first)
                                (
                                    other_jobs.status = 'todo'
                                    AND (
                                        other_jobs.priority > jobs.priority
                                        OR (
                                        other_jobs.priority = jobs.priority
                                        AND other_jobs.id < jobs.id
                                        )
                                    )
                                )
                            )
                )
                AND jobs.status = 'todo'
                AND (target_queue_names IS NULL OR jobs.queue_name = ANY( target_queue_names ))
                AND (jobs.scheduled_at IS NULL OR jobs.scheduled_at <= now())
            ORDER BY jobs.priority DESC, jobs.id ASC LIMIT 1
            FOR UPDATE OF jobs SKIP LOCKED
    )
    UPDATE procrastinate_jobs
        SET status = 'doing', worker_id = p_worker_id
        FROM candidate
        WHERE procrastinate_jobs.id = candidate.id
        RETURNING procrastinate_jobs.* INTO found_jobs;

 RETURN found_jobs;
END;
$$;

CREATE FUNCTION public.procrastinate_finish_job_v1(job_id bigint, end_status public.procrastinate_job_status, delete_job boolean) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
BEGIN
    IF end_status NOT IN ('succeeded', 'failed', 'aborted') THEN
        RAISE 'End status should be either "succeeded", "failed" or "aborted" (job id: %)', job_id;
    END IF;
    IF delete_job THEN
        DELETE FROM procrastinate_jobs
        WHERE id = job_id AND status IN ('todo', 'doing')
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = end_status,
            abort_requested = false,
            attempts = CASE status
                WHEN 'doing' THEN attempts + 1 ELSE attempts
            END
        WHERE id = job_id AND status IN ('todo', 'doing')
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or not in "doing" or "todo" status (job id: %)', job_id;
    END IF;
END;
$$;

CREATE FUNCTION public.procrastinate_notify_queue_abort_job_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    payload TEXT;
BEGIN
    SELECT json_build_object('type', 'abort_job_requested', 'job_id', NEW.id)::text INTO payload;
	PERFORM pg_notify('procrastinate_queue_v1#' || NEW.queue_name, payload);
	PERFORM pg_notify('procrastinate_any_queue_v1', payload);
	RETURN NEW;
END;
$$;

CREATE FUNCTION public.procrastinate_notify_queue_job_inserted_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    payload TEXT;
BEGIN
    SELECT json_build_object('type', 'job_inserted', 'job_id', NEW.id)::text INTO payload;
	PERFORM pg_notify('procrastinate_queue_v1#' || NEW.queue_name, payload);
	PERFORM pg_notify('procrastinate_any_queue_v1', payload);
	RETURN NEW;
END;
$$;

CREATE FUNCTION public.procrastinate_prune_stalled_workers_v1(seconds_since_heartbeat double precision) RETURNS TABLE(worker_id bigint)
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    DELETE FROM procrastinate_workers
    WHERE last_heartbeat < NOW() - (seconds_since_heartbeat || 'SECOND')::INTERVAL
    RETURNING procrastinate_workers.id;
END;
$$;

CREATE FUNCTION public.procrastinate_register_worker_v1() RETURNS TABLE(worker_id bigint)
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    INSERT INTO procrastinate_workers DEFAULT VALUES
    RETURNING procrastinate_workers.id;
END;
$$;

CREATE FUNCTION public.procrastinate_retry_job_v1(job_id bigint, retry_at timestamp with time zone, new_priority integer, new_queue_name character varying, new_lock character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
    _abort_requested boolean;
BEGIN
    SELECT abort_requested FROM procrastinate_jobs
    WHERE id = job_id AND status = 'doing'
    FOR UPDATE
    INTO _abort_requested;
    IF _abort_requested THEN
        UPDATE procrastinate_jobs
        SET status = 'failed'::procrastinate_job_status
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = 'todo'::procrastinate_job_status,
            attempts = attempts + 1,
            scheduled_at = retry_at,
            priority = COALESCE(new_priority, priority),
            queue_name = COALESCE(new_queue_name, queue_name),
            lock = COALESCE(new_lock, lock)
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    END IF;

    IF _job_id IS NULL THEN
        RAISE 'Job was not found or not in "doing" status (job id: %)', job_id;
    END IF;
END;
$$;

CREATE FUNCTION public.procrastinate_retry_job_v2(job_id bigint, retry_at timestamp with time zone, new_priority integer, new_queue_name character varying, new_lock character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
    _abort_requested boolean;
    _current_status procrastinate_job_status;
BEGIN
    SELECT status, abort_requested FROM procrastinate_jobs
    WHERE id = job_id AND status IN ('doing', 'failed')
    FOR UPDATE
    INTO _current_status, _abort_requested;
    IF _current_status = 'doing' AND _abort_requested THEN
        UPDATE procrastinate_jobs
        SET status = 'failed'::procrastinate_job_status
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = 'todo'::procrastinate_job_status,
            attempts = attempts + 1,
            scheduled_at = retry_at,
            priority = COALESCE(new_priority, priority),
            queue_name = COALESCE(new_queue_name, queue_name),
            lock = COALESCE(new_lock, lock)
        WHERE id = job_id AND status IN ('doing', 'failed')
        RETURNING id INTO _job_id;
    END IF;

    IF _job_id IS NULL THEN
        RAISE 'Job was not found or has an invalid status to retry (job id: %)', job_id;
    END IF;

END;
$$;

CREATE FUNCTION public.procrastinate_trigger_abort_requested_events_procedure_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type)
        VALUES (NEW.id, 'abort_requested'::procrastinate_job_event_type);
    RETURN NEW;
END;
$$;

CREATE FUNCTION public.procrastinate_trigger_function_scheduled_events_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type, at)
        VALUES (NEW.id, 'scheduled'::procrastinate_job_event_type, NEW.scheduled_at);

	RETURN NEW;
END;
$$;

CREATE FUNCTION public.procrastinate_trigger_function_status_events_insert_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type)
        VALUES (NEW.id, 'deferred'::procrastinate_job_event_type);
	RETURN NEW;
END;
$$;

CREATE FUNCTION public.procrastinate_trigger_function_status_events_update_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    WITH t AS (
        SELECT CASE
            WHEN OLD.status = 'todo'::procrastinate_job_status
                AND NEW.status = 'doing'::procrastinate_job_status
                THEN 'started'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'todo'::procrastinate_job_status
                THEN 'deferred_for_retry'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'failed'::procrastinate_job_status
                THEN 'failed'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'succeeded'::procrastinate_job_status
                THEN 'succeeded'::procrastinate_job_event_type
            WHEN OLD.status = 'todo'::procrastinate_job_status
                AND (
                    NEW.status = 'cancelled'::procrastinate_job_status
                    OR NEW.status = 'failed'::procrastinate_job_status
                    OR NEW.status = 'succeeded'::procrastinate_job_status
                )
                THEN 'cancelled'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'aborted'::procrastinate_job_status
                THEN 'aborted'::procrastinate_job_event_type
            WHEN OLD.status = 'failed'::procrastinate_job_status
                AND NEW.status = 'todo'::procrastinate_job_status
                THEN 'retried'::procrastinate_job_event_type
            ELSE NULL
        END as event_type
    )
    INSERT INTO procrastinate_events(job_id, type)
        SELECT NEW.id, t.event_type
        FROM t
        WHERE t.event_type IS NOT NULL;
	RETURN NEW;
END;
$$;

CREATE FUNCTION public.procrastinate_unlink_periodic_defers_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE procrastinate_periodic_defers
    SET job_id = NULL
    WHERE job_id = OLD.id;
    RETURN OLD;
END;
$$;

CREATE FUNCTION public.procrastinate_unregister_worker_v1(worker_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM procrastinate_workers
    WHERE id = worker_id;
END;
$$;

CREATE FUNCTION public.procrastinate_update_heartbeat_v1(worker_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE procrastinate_workers
    SET last_heartbeat = NOW()
    WHERE id = worker_id;
END;
$$;

CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);

CREATE TABLE public.assignments (
    id bigint NOT NULL,
    name text NOT NULL,
    version_id bigint NOT NULL,
    rules json NOT NULL,
    regrades_asked bigint NOT NULL,
    regrades_queued bigint NOT NULL
);

CREATE SEQUENCE public.assignments_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.assignments_id_seq OWNED BY public.assignments.id;

CREATE TABLE public.batch_items (
    id text NOT NULL,
    grading_id bigint NOT NULL,
    bundle_id text NOT NULL,
    parcel bytea NOT NULL
);

CREATE TABLE public.bundles (
    id text NOT NULL,
    built_in text NOT NULL,
    content bytea NOT NULL
);

CREATE TABLE public.gradings (
    id bigint NOT NULL,
    submission_id bigint,
    status text NOT NULL,
    starts bigint NOT NULL,
    created_at timestamp without time zone NOT NULL,
    finished_at timestamp without time zone,
    report text
);

CREATE SEQUENCE public.gradings_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.gradings_id_seq OWNED BY public.gradings.id;

CREATE TABLE public.local_jobs (
    id bigint NOT NULL,
    kind text NOT NULL,
    arguments json NOT NULL,
    priority bigint NOT NULL,
    attempts bigint NOT NULL,
    not_before timestamp without time zone NOT NULL
);

CREATE SEQUENCE public.local_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.local_jobs_id_seq OWNED BY public.local_jobs.id;

CREATE TABLE public.overrides (
    assignment_id bigint NOT NULL,
    user_id bigint NOT NULL,
    terms json NOT NULL
);

CREATE TABLE public.procrastinate_events (
    id bigint NOT NULL,
    job_id bigint NOT NULL,
    type public.procrastinate_job_event_type,
    at timestamp with time zone DEFAULT now()
);

CREATE SEQUENCE public.procrastinate_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.procrastinate_events_id_seq OWNED BY public.procrastinate_events.id;

CREATE SEQUENCE public.procrastinate_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.procrastinate_jobs_id_seq OWNED BY public.procrastinate_jobs.id;

CREATE TABLE public.procrastinate_periodic_defers (
    id bigint NOT NULL,
    task_name character varying(128) NOT NULL,
    defer_timestamp bigint,
    job_id bigint,
    periodic_id character varying(128) DEFAULT ''::character varying NOT NULL
);

CREATE SEQUENCE public.procrastinate_periodic_defers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.procrastinate_periodic_defers_id_seq OWNED BY public.procrastinate_periodic_defers.id;

CREATE TABLE public.procrastinate_workers (
    id bigint NOT NULL,
    last_heartbeat timestamp with time zone DEFAULT now() NOT NULL
);

ALTER TABLE public.procrastinate_workers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.procrastinate_workers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.queue_migrations (
    name text NOT NULL
);

CREATE TABLE public.repositories (
    id text NOT NULL,
    assignment_id bigint NOT NULL,
    user_id bigint NOT NULL,
    forge text NOT NULL,
    project text NOT NULL,
    branch text NOT NULL,
    secret text NOT NULL
);

CREATE TABLE public.submissions (
    id bigint NOT NULL,
    public_id text NOT NULL,
    user_id bigint NOT NULL,
    assignment_id bigint NOT NULL,
    key text,
    received_at timestamp without time zone NOT NULL,
    file_name text NOT NULL,
    content bytea,
    forge text,
    project text,
    commit text,
    grading_id bigint,
    version_id bigint,
    status text NOT NULL,
    score text,
    max_score text
);

CREATE SEQUENCE public.submissions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.submissions_id_seq OWNED BY public.submissions.id;

CREATE TABLE public.users (
    id bigint NOT NULL,
    key text NOT NULL,
    login text NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    ids json NOT NULL,
    token_hash text
);

CREATE SEQUENCE public.users_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.users_id_seq OWNED BY public.users.id;

CREATE TABLE public.versions (
    id bigint NOT NULL,
    name text NOT NULL,
    number bigint NOT NULL,
    bundle_id text NOT NULL,
    seed text NOT NULL,
    title text NOT NULL,
    max_score text NOT NULL,
    wanted json NOT NULL,
    created_at timestamp without time zone NOT NULL
);

CREATE SEQUENCE public.versions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.versions_id_seq OWNED BY public.versions.id;

CREATE TABLE public.visits (
    cookie_hash text NOT NULL,
    token_hash text NOT NULL,
    ends_at timestamp without time zone NOT NULL
);

ALTER TABLE ONLY public.assignments ALTER COLUMN id SET DEFAULT nextval('public.assignments_id_seq'::regclass);

ALTER TABLE ONLY public.gradings ALTER COLUMN id SET DEFAULT nextval('public.gradings_id_seq'::regclass);

ALTER TABLE ONLY public.local_jobs ALTER COLUMN id SET DEFAULT nextval('public.local_jobs_id_seq'::regclass);

ALTER TABLE ONLY public.procrastinate_events ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_events_id_seq'::regclass);

ALTER TABLE ONLY public.procrastinate_jobs ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_jobs_id_seq'::regclass);

ALTER TABLE ONLY public.procrastinate_periodic_defers ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_periodic_defers_id_seq'::regclass);

ALTER TABLE ONLY public.submissions ALTER COLUMN id SET DEFAULT nextval('public.submissions_id_seq'::regclass);

ALTER TABLE ONLY public.users ALTER COLUMN id SET DEFAULT nextval('public.users_id_seq'::regclass);

ALTER TABLE ONLY public.versions ALTER COLUMN id SET DEFAULT nextval('public.versions_id_seq'::regclass);

INSERT INTO public.alembic_version VALUES ('0001');

INSERT INTO public.assignments VALUES (2, 'hw-4', 2, '{}', 0, 0);
INSERT INTO public.assignments VALUES (1, 'hw-3', 1, '{"deadline": "2020-10-12 17:00", "zone": "Europe/Berlin", "flat_percent": 10, "attempts": 3}', 0, 0);

INSERT INTO public.bundles VALUES ('f5fdaf37884e15bf4e8b23978899914be8236e8dcf67783b8266c7173f41eb57', 'huffman-tuples', '\x');
INSERT INTO public.bundles VALUES ('dce0da97faf75dc5a5e95d5374d7aa9cadd248b4e79322ee6c0451a415fb013a', '', '\x504b0304140000000800000021008cbed8fb9d0100005d0300001400000068772d342f61737369676e6d656e742e746f6d6c6d534d6fe32010bdf32b46e4da46713659eda5f79e577bb3220b9b713d2a5f02dc36ffbe037694649b1bf378f03eb0471fadcaf0028dc0af8c4e275ecb691e47abdc739e83c12485d86ce0df84103165a0043e64f24e992dfc45eb3f10bc43d840f630270405861c3e81721af2b46cf638fa884039419b556ff0b4157c80b2c122f8ba08c2e035b937f8a43c816331e41b560fcc56e9bdd86be530a9d80d7e76593e81ec6732ba5b3d77392216f40d1d4695b19bf8d28a0cde064e90ca5ae3ed142860f12c4fc2295b1d4d9fcf072926d21adda2b9f2b71ca74b67db7bc3f4846cf1050e7f9a63f37bffebb0dfedb82d684762d3275e5dbadc86b3bca9b68c0b71764329b392afb90af52625effd4c59380fb233f73e7be1fdd746d15af354a54b178c5f9b293b373d09d1064f2eff74daecc4437787dd232fcdf15ebdce77aa15b9bcc9328b36ce6ba3d7fe8bc132f5541b421bf2b960755111a73babe23bc6024ba14c98548fb55d9506a24afa1accaceb33cae54d0c595a632a63bac4de961f63cf90e52f3e9e3bdbf37c6cf6f500d9e0e372a257ced5bbda93f806504b0304140000000800000021002e341bd3a6000000f30000000e00000068772d342f636865636b732e7079458ec10ac3201044ef7ec5929342c8a1c742a01fd17b105d638889d65d4b3ebfc6b4742fcbccce63d6e5b8c19cb5c50ccb966266c023a161e1ce0b23f14465a97bf0c5b94def139714aa644d2bfd18e3759e4c2c3b0b211e7f35188f6695292e3bd37853c2a2038eac83643cb8879622751750a7ebbaa7c7af07da5a28a9a681ab19709fd943744d9df050e30dbb1e96543679a1c35b87822495ea015f45071a2bde1a95121f504b0304140000000800000021008bbe9084e6000000b60100001500000068772d342f68696464656e5f636865636b732e70797550cb6ec32010bcf315c8272359bee456c9523fa2778be0a546318fb28b92fc7d171c5b8ad4728165676667c7e6e8e577d60b64e97c8a99243c121812b6763258c8100c8c6bb1d6eb70804c5c60ae909932c0c0750934e3d35fe38683640a03760d02e44e717c1f2aa30ba9101e62040fc27fc13395b471491a6f2725b9049b0b2084f83cdea359c1dcfa145d209c2e6c4a23e0d4d49558c0ca780fcd6f5fff06a903de21a3fa10924fd7755f2bc8ab6363267a90cdd033965c79b2f246c634ec9e51ff1218dbf675ed9fa2379cdec268b394fa8b56479da43db297b3f7784f422d146bfd02504b030414000000080000002100a3985ee292000000cb0000001200000068772d342f746573745f65787472612e7079454e410ac3300cbbe715c6a7044a68ae83c21eb1fb48139795364d885dd87ebfb42bcc07612459d69c4aae02e523c4a294baff369b7c5d6cc9f326ac5d07e279193052c8a9546246a3224d70589ff4f6a9aca459f6489b989b823688f878115c224c35279046ac1464af0433c3111729da663d4f3c33b52e578efd7fd3d8bbde39ec40a33f716c88018d31300c807e0ca8be504b01021403140000000800000021008cbed8fb9d0100005d030000140000000000000000000000a4810000000068772d342f61737369676e6d656e742e746f6d6c504b01021403140000000800000021002e341bd3a6000000f30000000e0000000000000000000000a481cf01000068772d342f636865636b732e7079504b01021403140000000800000021008bbe9084e6000000b6010000150000000000000000000000a481a102000068772d342f68696464656e5f636865636b732e7079504b0102140314000000080000002100a3985ee292000000cb000000120000000000000000000000a481ba03000068772d342f746573745f65787472612e7079504b05060000000004000400010100007c0400000000');

INSERT INTO public.gradings VALUES (1, 1, 'graded', 1, '2026-12-20 15:54:32.129486', '2026-12-20 15:54:34.573594', '{"schema_version":1,"assignment":"hw-3","submission":"student-a","status":"graded","score":100,"max_score":100,"notes":[],"checks":[{"id":"char_count.exact","task":"char_count","title":"Every character is counted exactly.","status":"passed","score":8,"max_score":8,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"char_count.empty","task":"char_count","title":"An empty text has no counts.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"char_count.one_symbol","task":"char_count","title":"A text that repeats one character is counted too.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.valid","task":"build_huffman_tree","title":"The tree is made of pairs, and has each symbol as a leaf once.","status":"passed","score":8,"max_score":8,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.optimal","task":"build_huffman_tree","title":"The tree has the smallest possible weighted length.","status":"passed","score":18,"max_score":18,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.arguments","task":"build_huffman_tree","title":"The function leaves its arguments as they were.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.one_symbol","task":"build_huffman_tree","title":"One symbol gives the smallest tree.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.complete","task":"generate_hcode","title":"Each leaf, and nothing else, has a word of 0s and 1s.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.prefix_free","task":"generate_hcode","title":"No word is the start of another.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.paths","task":"generate_hcode","title":"Each word is the path to its leaf: 0 for left, 1 for right.","status":"passed","score":6,"max_score":6,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.one_symbol","task":"generate_hcode","title":"A tree that is a single leaf has a word too.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.joined","task":"compress","title":"The bits are the words of the text''s characters, joined.","status":"passed","score":9,"max_score":9,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.unknown_symbol","task":"compress","title":"A character that has no word raises an exception.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.arguments","task":"compress","title":"The function leaves its arguments as they were.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.empty","task":"compress","title":"An empty text can be compressed.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.one_symbol","task":"compress","title":"A text that repeats one character can be compressed.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"decompress.text","task":"decompress","title":"The text is the one that the bits spell.","status":"passed","score":13,"max_score":13,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"decompress.empty","task":"decompress","title":"The bits of an empty text give an empty text.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"decompress.one_symbol","task":"decompress","title":"A text that repeats one character comes back.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"pipeline.prefix_free","task":"pipeline","title":"Your functions together make a prefix-free code for a text.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"pipeline.optimal","task":"pipeline","title":"Your functions together compress a text to the fewest bits.","status":"passed","score":5,"max_score":5,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"pipeline.round_trip","task":"pipeline","title":"Decompressing what you compressed gives the text back.","status":"passed","score":5,"max_score":5,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"pipeline.one_symbol","task":"pipeline","title":"A text that repeats one character makes the round trip.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false}],"run":{"sandbox":"native","seed":918273645546,"private_seed":true,"versions":{"huffman-grader":"0.1.0","hypothesis":"6.177.1","python":"3.11.7"},"seconds":1.002,"inputs":"","limits_reached":{}}}');
INSERT INTO public.gradings VALUES (2, 2, 'graded', 1, '2026-12-20 15:54:34.678512', '2026-12-20 15:54:35.485269', '{"schema_version":1,"assignment":"hw-3","submission":"student-b","status":"graded","score":44,"max_score":100,"notes":[],"checks":[{"id":"char_count.exact","task":"char_count","title":"Every character is counted exactly.","status":"failed","score":0,"max_score":8,"message":"The counts are wrong.","counterexample":{"call":"char_count('' a'')","expected":"{'' '': 1, ''a'': 1}","actual":"{''a'': 1}","differs_at":2,"label":"a space first","traceback":[],"printed":"","drawings":[]},"diagnosis":"White space goes missing. A space or a line end is a symbol like any other: does something in your code tidy the text?","mistake":"white-space-stripped","location":{"file":"huffman.py","line":3,"function":"char_count","source":"def char_count(text):"},"mend_first":[],"hidden":false},{"id":"char_count.empty","task":"char_count","title":"An empty text has no counts.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"char_count.one_symbol","task":"char_count","title":"A text that repeats one character is counted too.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.valid","task":"build_huffman_tree","title":"The tree is made of pairs, and has each symbol as a leaf once.","status":"passed","score":8,"max_score":8,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.optimal","task":"build_huffman_tree","title":"The tree has the smallest possible weighted length.","status":"failed","score":0,"max_score":18,"message":"Your code takes 12 bits, and an optimal one takes 11. Each symbol costs its weight times the length of its word.","counterexample":{"call":"build_huffman_tree({''a'': 1, ''b'': 1, ''c'': 1, ''d'': 3})","expected":"11 bits","actual":"12 bits","differs_at":null,"label":"","traceback":[],"printed":"","drawings":[{"caption":"An optimal tree: 11 bits","root":{"label":"6","children":[{"label":"''d'' 3","children":[]},{"label":"3","children":[{"label":"''c'' 1","children":[]},{"label":"2","children":[{"label":"''a'' 1","children":[]},{"label":"''b'' 1","children":[]}]}]}]}},{"caption":"Your tree: 12 bits","root":{"label":"6","children":[{"label":"2","children":[{"label":"''a'' 1","children":[]},{"label":"''b'' 1","children":[]}]},{"label":"4","children":[{"label":"''c'' 1","children":[]},{"label":"''d'' 3","children":[]}]}]}}]},"diagnosis":"Your trees look as if the symbols were put in order once, and a merged tree then went to one end of the line. Is it always the lightest, or always the heaviest, of what is left?","mistake":"no-resort","location":{"file":"huffman.py","line":9,"function":"build_huffman_tree","source":"def build_huffman_tree(counts):"},"mend_first":[],"hidden":false},{"id":"build_huffman_tree.arguments","task":"build_huffman_tree","title":"The function leaves its arguments as they were.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.one_symbol","task":"build_huffman_tree","title":"One symbol gives the smallest tree.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.complete","task":"generate_hcode","title":"Each leaf, and nothing else, has a word of 0s and 1s.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.prefix_free","task":"generate_hcode","title":"No word is the start of another.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.paths","task":"generate_hcode","title":"Each word is the path to its leaf: 0 for left, 1 for right.","status":"passed","score":6,"max_score":6,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.one_symbol","task":"generate_hcode","title":"A tree that is a single leaf has a word too.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.joined","task":"compress","title":"The bits are the words of the text''s characters, joined.","status":"passed","score":9,"max_score":9,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.unknown_symbol","task":"compress","title":"A character that has no word raises an exception.","status":"failed","score":0,"max_score":2,"message":"It returned an answer, and should have raised.","counterexample":{"call":"compress(''ac'', {''a'': ''0'', ''b'': ''1''})","expected":"an exception","actual":"''0''","differs_at":null,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":22,"function":"compress","source":"def compress(text, hcode):"},"mend_first":[],"hidden":false},{"id":"compress.arguments","task":"compress","title":"The function leaves its arguments as they were.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.empty","task":"compress","title":"An empty text can be compressed.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.one_symbol","task":"compress","title":"A text that repeats one character can be compressed.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"decompress.text","task":"decompress","title":"The text is the one that the bits spell.","status":"failed","score":0,"max_score":13,"message":"The text is wrong.","counterexample":{"call":"decompress(''01'', (''a'', ''b''))","expected":"''ab''","actual":"''a''","differs_at":2,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":"Your answers are right but for the last symbol. What is still waiting to be handled when your loop ends?","mistake":"last-symbol-lost","location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":[],"hidden":false},{"id":"decompress.empty","task":"decompress","title":"The bits of an empty text give an empty text.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"decompress.one_symbol","task":"decompress","title":"A text that repeats one character comes back.","status":"failed","score":0,"max_score":1,"message":"The text is wrong.","counterexample":{"call":"decompress(''0'', (''a'', ''b''))","expected":"''a''","actual":"''''","differs_at":1,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":[],"hidden":false},{"id":"pipeline.prefix_free","task":"pipeline","title":"Your functions together make a prefix-free code for a text.","status":"failed","score":0,"max_score":4,"message":"There is no word for '' ''.","counterexample":{"call":"counts = char_count('' a'')\ntree = build_huffman_tree(counts)\ngenerate_hcode(tree)","expected":"a word for each of ['' '', ''a'']","actual":"{''a'': ''0''}","differs_at":null,"label":"a space first","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":17,"function":"generate_hcode","source":"def generate_hcode(tree, code=\"\"):"},"mend_first":["char_count","build_huffman_tree"],"hidden":false},{"id":"pipeline.optimal","task":"pipeline","title":"Your functions together compress a text to the fewest bits.","status":"failed","score":0,"max_score":5,"message":"Your code takes 12 bits, and an optimal one takes 11. Each symbol costs its weight times the length of its word.","counterexample":{"call":"counts = char_count(''aaabcd'')\ntree = build_huffman_tree(counts)\nhcode = generate_hcode(tree)\ncompress(''aaabcd'', hcode)","expected":"11 bits","actual":"12 bits","differs_at":null,"label":"","traceback":[],"printed":"","drawings":[{"caption":"An optimal tree: 11 bits","root":{"label":"6","children":[{"label":"''a'' 3","children":[]},{"label":"3","children":[{"label":"''d'' 1","children":[]},{"label":"2","children":[{"label":"''b'' 1","children":[]},{"label":"''c'' 1","children":[]}]}]}]}},{"caption":"Your tree: 12 bits","root":{"label":"6","children":[{"label":"2","children":[{"label":"''b'' 1","children":[]},{"label":"''c'' 1","children":[]}]},{"label":"4","children":[{"label":"''d'' 1","children":[]},{"label":"''a'' 3","children":[]}]}]}}]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":22,"function":"compress","source":"def compress(text, hcode):"},"mend_first":["char_count","build_huffman_tree"],"hidden":false},{"id":"pipeline.round_trip","task":"pipeline","title":"Decompressing what you compressed gives the text back.","status":"failed","score":0,"max_score":5,"message":"The text did not come back. The last call ran in a new process, so it had only its arguments to go by.","counterexample":{"call":"counts = char_count(''ab'')\ntree = build_huffman_tree(counts)\nhcode = generate_hcode(tree)\nbits = compress(''ab'', hcode)\ndecompress(bits, tree)","expected":"''ab''","actual":"''a''","differs_at":2,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":["char_count","build_huffman_tree","decompress"],"hidden":false},{"id":"pipeline.one_symbol","task":"pipeline","title":"A text that repeats one character makes the round trip.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false}],"run":{"sandbox":"native","seed":918273645546,"private_seed":true,"versions":{"huffman-grader":"0.1.0","hypothesis":"6.177.1","python":"3.11.7"},"seconds":0.753,"inputs":"","limits_reached":{}}}');
INSERT INTO public.gradings VALUES (3, 3, 'graded', 1, '2026-12-20 15:54:35.577449', '2026-12-20 15:54:37.320276', '{"schema_version":1,"assignment":"hw-4","submission":"student-b","status":"graded","score":48,"max_score":116,"notes":[],"checks":[{"id":"char_count.exact","task":"char_count","title":"Every character is counted exactly.","status":"failed","score":0,"max_score":8,"message":"The counts are wrong.","counterexample":{"call":"char_count('' a'')","expected":"{'' '': 1, ''a'': 1}","actual":"{''a'': 1}","differs_at":2,"label":"a space first","traceback":[],"printed":"","drawings":[]},"diagnosis":"White space goes missing. A space or a line end is a symbol like any other: does something in your code tidy the text?","mistake":"white-space-stripped","location":{"file":"huffman.py","line":3,"function":"char_count","source":"def char_count(text):"},"mend_first":[],"hidden":false},{"id":"char_count.empty","task":"char_count","title":"An empty text has no counts.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"char_count.one_symbol","task":"char_count","title":"A text that repeats one character is counted too.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"char_count.total","task":"char_count","title":"The counts add up to the length of the text.","status":"failed","score":0,"max_score":2,"message":"The answer is wrong.","counterexample":{"call":"char_count('' a'')","expected":"2","actual":"1","differs_at":0,"label":"a space first","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":3,"function":"char_count","source":"def char_count(text):"},"mend_first":[],"hidden":false},{"id":"build_huffman_tree.valid","task":"build_huffman_tree","title":"The tree is made of pairs, and has each symbol as a leaf once.","status":"passed","score":11,"max_score":11,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.optimal","task":"build_huffman_tree","title":"The tree has the smallest possible weighted length.","status":"failed","score":0,"max_score":24,"message":"Your code takes 12 bits, and an optimal one takes 11. Each symbol costs its weight times the length of its word.","counterexample":{"call":"build_huffman_tree({''a'': 1, ''b'': 1, ''c'': 1, ''d'': 3})","expected":"11 bits","actual":"12 bits","differs_at":null,"label":"","traceback":[],"printed":"","drawings":[{"caption":"An optimal tree: 11 bits","root":{"label":"6","children":[{"label":"''d'' 3","children":[]},{"label":"3","children":[{"label":"''c'' 1","children":[]},{"label":"2","children":[{"label":"''a'' 1","children":[]},{"label":"''b'' 1","children":[]}]}]}]}},{"caption":"Your tree: 12 bits","root":{"label":"6","children":[{"label":"2","children":[{"label":"''a'' 1","children":[]},{"label":"''b'' 1","children":[]}]},{"label":"4","children":[{"label":"''c'' 1","children":[]},{"label":"''d'' 3","children":[]}]}]}}]},"diagnosis":"Your trees look as if the symbols were put in order once, and a merged tree then went to one end of the line. Is it always the lightest, or always the heaviest, of what is left?","mistake":"no-resort","location":{"file":"huffman.py","line":9,"function":"build_huffman_tree","source":"def build_huffman_tree(counts):"},"mend_first":[],"hidden":false},{"id":"build_huffman_tree.arguments","task":"build_huffman_tree","title":"The function leaves its arguments as they were.","status":"passed","score":3,"max_score":3,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"build_huffman_tree.one_symbol","task":"build_huffman_tree","title":"One symbol gives the smallest tree.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.complete","task":"generate_hcode","title":"Each leaf, and nothing else, has a word of 0s and 1s.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.prefix_free","task":"generate_hcode","title":"No word is the start of another.","status":"passed","score":4,"max_score":4,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.paths","task":"generate_hcode","title":"Each word is the path to its leaf: 0 for left, 1 for right.","status":"passed","score":6,"max_score":6,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"generate_hcode.one_symbol","task":"generate_hcode","title":"A tree that is a single leaf has a word too.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.joined","task":"compress","title":"The bits are the words of the text''s characters, joined.","status":"passed","score":9,"max_score":9,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.unknown_symbol","task":"compress","title":"A character that has no word raises an exception.","status":"failed","score":0,"max_score":2,"message":"It returned an answer, and should have raised.","counterexample":{"call":"compress(''ac'', {''a'': ''0'', ''b'': ''1''})","expected":"an exception","actual":"''0''","differs_at":null,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":22,"function":"compress","source":"def compress(text, hcode):"},"mend_first":[],"hidden":false},{"id":"compress.arguments","task":"compress","title":"The function leaves its arguments as they were.","status":"passed","score":2,"max_score":2,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.empty","task":"compress","title":"An empty text can be compressed.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"compress.one_symbol","task":"compress","title":"A text that repeats one character can be compressed.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":true},{"id":"decompress.text","task":"decompress","title":"The text is the one that the bits spell.","status":"failed","score":0,"max_score":13,"message":"The text is wrong.","counterexample":{"call":"decompress(''01'', (''a'', ''b''))","expected":"''ab''","actual":"''a''","differs_at":2,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":"Your answers are right but for the last symbol. What is still waiting to be handled when your loop ends?","mistake":"last-symbol-lost","location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":[],"hidden":false},{"id":"decompress.empty","task":"decompress","title":"The bits of an empty text give an empty text.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"decompress.one_symbol","task":"decompress","title":"A text that repeats one character comes back.","status":"failed","score":0,"max_score":1,"message":"The text is wrong.","counterexample":{"call":"decompress(''0'', (''a'', ''b''))","expected":"''a''","actual":"''''","differs_at":1,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":[],"hidden":false},{"id":"decompress.example","task":"decompress","title":"The example from the lecture is decoded.","status":"failed","score":0,"max_score":1,"message":"The answer is wrong.","counterexample":{"call":"decompress(''01011'', (''a'', (''b'', ''c'')))","expected":"''abc''","actual":"''ab''","differs_at":3,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":[],"hidden":false},{"id":"pipeline.prefix_free","task":"pipeline","title":"Your functions together make a prefix-free code for a text.","status":"failed","score":0,"max_score":4,"message":"There is no word for '' ''.","counterexample":{"call":"counts = char_count('' a'')\ntree = build_huffman_tree(counts)\ngenerate_hcode(tree)","expected":"a word for each of ['' '', ''a'']","actual":"{''a'': ''0''}","differs_at":null,"label":"a space first","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":17,"function":"generate_hcode","source":"def generate_hcode(tree, code=\"\"):"},"mend_first":["char_count","build_huffman_tree"],"hidden":false},{"id":"pipeline.optimal","task":"pipeline","title":"Your functions together compress a text to the fewest bits.","status":"failed","score":0,"max_score":5,"message":"Your code takes 12 bits, and an optimal one takes 11. Each symbol costs its weight times the length of its word.","counterexample":{"call":"counts = char_count(''aaabcd'')\ntree = build_huffman_tree(counts)\nhcode = generate_hcode(tree)\ncompress(''aaabcd'', hcode)","expected":"11 bits","actual":"12 bits","differs_at":null,"label":"","traceback":[],"printed":"","drawings":[{"caption":"An optimal tree: 11 bits","root":{"label":"6","children":[{"label":"''a'' 3","children":[]},{"label":"3","children":[{"label":"''d'' 1","children":[]},{"label":"2","children":[{"label":"''b'' 1","children":[]},{"label":"''c'' 1","children":[]}]}]}]}},{"caption":"Your tree: 12 bits","root":{"label":"6","children":[{"label":"2","children":[{"label":"''b'' 1","children":[]},{"label":"''c'' 1","children":[]}]},{"label":"4","children":[{"label":"''d'' 1","children":[]},{"label":"''a'' 3","children":[]}]}]}}]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":22,"function":"compress","source":"def compress(text, hcode):"},"mend_first":["char_count","build_huffman_tree"],"hidden":false},{"id":"pipeline.round_trip","task":"pipeline","title":"Decompressing what you compressed gives the text back.","status":"failed","score":0,"max_score":5,"message":"The text did not come back. The last call ran in a new process, so it had only its arguments to go by.","counterexample":{"call":"counts = char_count(''ab'')\ntree = build_huffman_tree(counts)\nhcode = generate_hcode(tree)\nbits = compress(''ab'', hcode)\ndecompress(bits, tree)","expected":"''ab''","actual":"''a''","differs_at":2,"label":"","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":25,"function":"decompress","source":"def decompress(bits, tree):"},"mend_first":["char_count","build_huffman_tree","decompress"],"hidden":false},{"id":"pipeline.one_symbol","task":"pipeline","title":"A text that repeats one character makes the round trip.","status":"passed","score":1,"max_score":1,"message":"","counterexample":null,"diagnosis":null,"mistake":null,"location":null,"mend_first":[],"hidden":false},{"id":"pipeline.own_tree","task":"pipeline","title":"The bits come from your own tree.","status":"failed","score":0,"max_score":3,"message":"The answer is wrong.","counterexample":{"call":"char_count('' a'')","expected":"{'' '': 1, ''a'': 1}","actual":"{''a'': 1}","differs_at":2,"label":"a space first","traceback":[],"printed":"","drawings":[]},"diagnosis":null,"mistake":null,"location":{"file":"huffman.py","line":3,"function":"char_count","source":"def char_count(text):"},"mend_first":["char_count"],"hidden":true}],"run":{"sandbox":"native","seed":481516234200,"private_seed":true,"versions":{"huffman-grader":"0.1.0","hypothesis":"6.177.1","python":"3.11.7"},"seconds":1.057,"inputs":"","limits_reached":{}}}');
INSERT INTO public.gradings VALUES (4, 4, 'queued', 0, '2026-12-20 15:54:38.04461', NULL, NULL);
INSERT INTO public.gradings VALUES (5, 5, 'queued', 0, '2026-12-20 15:54:38.079596', NULL, NULL);

INSERT INTO public.overrides VALUES (1, 2, '{"reason": "Agreed in advance.", "extension": "waived", "extra_attempts": 1}');
INSERT INTO public.overrides VALUES (2, 3, '{"score": 80.5, "reason": "Graded on paper."}');

INSERT INTO public.procrastinate_events VALUES (7, 4, 'deferred', '2026-12-20 15:54:38.031931+00');
INSERT INTO public.procrastinate_events VALUES (8, 5, 'deferred', '2026-12-20 15:54:38.066603+00');

INSERT INTO public.procrastinate_jobs VALUES (4, 'default', 'grade', 100, NULL, NULL, '{"grading_id": 4}', 'todo', NULL, 0, false, NULL);
INSERT INTO public.procrastinate_jobs VALUES (5, 'default', 'grade', 100, NULL, NULL, '{"grading_id": 5}', 'todo', NULL, 0, false, NULL);

INSERT INTO public.queue_migrations VALUES ('00.00.00_01_initial.sql');
INSERT INTO public.queue_migrations VALUES ('00.05.00_01_drop_started_at_column.sql');
INSERT INTO public.queue_migrations VALUES ('00.05.00_02_drop_started_at_column.sql');
INSERT INTO public.queue_migrations VALUES ('00.05.00_03_drop_procrastinate_version_table.sql');
INSERT INTO public.queue_migrations VALUES ('00.06.00_01_fix_procrastinate_fetch_job.sql');
INSERT INTO public.queue_migrations VALUES ('00.07.01_01_fix_trigger_status_events_insert.sql');
INSERT INTO public.queue_migrations VALUES ('00.08.01_01_add_queueing_lock_column.sql');
INSERT INTO public.queue_migrations VALUES ('00.10.00_01_close_fetch_job_race_condition.sql');
INSERT INTO public.queue_migrations VALUES ('00.10.00_02_add_defer_job_function.sql');
INSERT INTO public.queue_migrations VALUES ('00.11.00_03_add_procrastinate_periodic_defers.sql');
INSERT INTO public.queue_migrations VALUES ('00.12.00_01_add_foreign_key_index.sql');
INSERT INTO public.queue_migrations VALUES ('00.14.00_01_add_locks_to_periodic_defer.sql');
INSERT INTO public.queue_migrations VALUES ('00.15.02_01_fix_procrastinate_defer_periodic_job.sql');
INSERT INTO public.queue_migrations VALUES ('00.16.00_01_add_finish_job_and_retry_job_functions.sql');
INSERT INTO public.queue_migrations VALUES ('00.17.00_01_add_trigger_on_job_deletion.sql');
INSERT INTO public.queue_migrations VALUES ('00.17.00_02_delete_finished_jobs.sql');
INSERT INTO public.queue_migrations VALUES ('00.17.00_03_add_checks_to_finish_job.sql');
INSERT INTO public.queue_migrations VALUES ('00.17.00_04_add_checks_to_retry_job.sql');
INSERT INTO public.queue_migrations VALUES ('00.18.01_01_fix_finish_job_compat_issue.sql');
INSERT INTO public.queue_migrations VALUES ('00.19.00_01_add_index_on_procrastinate_jobs.sql');
INSERT INTO public.queue_migrations VALUES ('00.22.00_01_add_kwargs_to_defer_periodic_job.sql');
INSERT INTO public.queue_migrations VALUES ('00.23.00_01_null_locks_excluded.sql');
INSERT INTO public.queue_migrations VALUES ('01.00.00_01_remove_old_finish_job_function.sql');
INSERT INTO public.queue_migrations VALUES ('01.01.01_01_job_id_bigint.sql');
INSERT INTO public.queue_migrations VALUES ('02.00.03_01_add_job_priority.sql');
INSERT INTO public.queue_migrations VALUES ('02.05.00_01_add_periodic_job_priority.sql');
INSERT INTO public.queue_migrations VALUES ('02.06.00_01_add_cancel_states.sql');
INSERT INTO public.queue_migrations VALUES ('02.08.00_01_add_additional_params_to_retry_job.sql');
INSERT INTO public.queue_migrations VALUES ('02.14.01_01_add_indexes_for_fetch_job.sql');
INSERT INTO public.queue_migrations VALUES ('03.00.00_01_pre_cancel_notification.sql');
INSERT INTO public.queue_migrations VALUES ('03.00.00_50_post_cancel_notification.sql');
INSERT INTO public.queue_migrations VALUES ('03.01.00_01_pre_add_heartbeat.sql');
INSERT INTO public.queue_migrations VALUES ('03.01.00_50_post_add_heartbeat.sql');
INSERT INTO public.queue_migrations VALUES ('03.02.00_01_pre_batch_defer_jobs.sql');
INSERT INTO public.queue_migrations VALUES ('03.02.00_50_post_batch_defer_jobs.sql');
INSERT INTO public.queue_migrations VALUES ('03.03.00_01_pre_priority_lock_fetch_job.sql');
INSERT INTO public.queue_migrations VALUES ('03.04.00_01_pre_add_retry_failed_job_procedure.sql');
INSERT INTO public.queue_migrations VALUES ('03.04.00_50_post_add_retry_failed_job_procedure.sql');

INSERT INTO public.repositories VALUES ('02713a3153a408e2ecaa', 1, 2, 'github', 'course/student-a', '', 'sample-webhook-secret');

INSERT INTO public.submissions VALUES (1, '8d51c2258318056f3187', 2, 1, NULL, '2026-12-20 15:54:32.112209', 'huffman.py', '\x232053747564656e7420422c20686f6d65776f726b20340a0a64656620636861725f636f756e742874657874293a0a2020202064203d207b7d0a20202020666f7220636820696e20746578743a0a2020202020202020696620636820696e20643a0a202020202020202020202020645b63685d202b3d20310a2020202020202020656c73653a0a202020202020202020202020645b63685d203d20310a2020202072657475726e20640a0a646566206275696c645f687566666d616e5f7472656528636f756e7473293a0a202020206c7374203d205b5b636f756e74735b63685d2c2063685d20666f7220636820696e20636f756e74735d0a202020207768696c65206c656e286c737429203e20313a0a20202020202020206c73742e736f7274286b65793d6c616d62646120783a20785b305d2c20726576657273653d54727565290a202020202020202061203d206c73742e706f7028290a202020202020202062203d206c73742e706f7028290a20202020202020206c73742e617070656e64285b615b305d202b20625b305d2c2028625b315d2c20615b315d295d290a2020202072657475726e206c73745b305d5b315d0a0a6465662068656c70657228747265652c20732c2064293a0a2020202069662074797065287472656529203d3d207374723a0a2020202020202020645b747265655d203d20730a20202020656c73653a0a202020202020202068656c70657228747265655b305d2c2073202b202730272c2064290a202020202020202068656c70657228747265655b315d2c2073202b202731272c2064290a0a6465662067656e65726174655f68636f64652874726565293a0a2020202069662074797065287472656529203d3d207374723a20202023206f6e6c79206f6e65206c65747465720a202020202020202072657475726e207b747265653a202731277d0a2020202064203d207b7d0a2020202068656c70657228747265652c2027272c2064290a2020202072657475726e20640a0a64656620636f6d707265737328746578742c2068636f6465293a0a20202020726573203d2027270a20202020666f7220636820696e20746578743a0a2020202020202020726573202b3d2068636f64655b63685d0a2020202072657475726e207265730a0a646566206465636f6d707265737328626974732c2074726565293a0a2020202069662074797065287472656529203d3d207374723a0a202020202020202072657475726e2074726565202a206c656e2862697473290a20202020726576203d207b763a206b20666f72206b2c207620696e2067656e65726174655f68636f64652874726565292e6974656d7328297d0a20202020726573203d2027270a20202020637572203d2027270a20202020666f72206220696e20626974733a0a2020202020202020637572202b3d20620a202020202020202069662063757220696e207265763a0a202020202020202020202020726573202b3d207265765b6375725d0a202020202020202020202020637572203d2027270a2020202072657475726e207265730a', NULL, NULL, NULL, 1, 1, 'graded', '100', '100');
INSERT INTO public.submissions VALUES (3, '2e0bbf89ca5a2f7eef48', 3, 2, NULL, '2026-12-20 15:54:35.564822', 'huffman.py', '\x2320485734202d20776f726b73206f6e20746865206578616d706c652066726f6d20636c6173730a0a64656620636861725f636f756e742874657874293a0a20206672657173203d207b7d0a2020666f72207820696e20746578742e737472697028293a0a2020202066726571735b785d203d2066726571732e67657428782c203029202b20310a202072657475726e2066726571730a0a646566206275696c645f687566666d616e5f7472656528636f756e7473293a0a20206e6f646573203d20736f7274656428636f756e74732e6974656d7328292c206b65793d6c616d62646120703a20705b315d290a20207768696c65206c656e286e6f64657329203e20313a0a202020206c203d206e6f6465732e706f702830290a2020202072203d206e6f6465732e706f702830290a202020206e6f6465732e617070656e642828286c5b305d2c20725b305d292c206c5b315d202b20725b315d29290a202072657475726e206e6f6465735b305d5b305d0a0a6465662067656e65726174655f68636f646528747265652c20636f64653d2222293a0a202069662074797065287472656529206973206e6f74207475706c653a0a2020202072657475726e207b747265653a20636f6465206f72202230227d0a202072657475726e2067656e65726174655f68636f646528747265655b305d2c20636f6465202b2022302229207c2067656e65726174655f68636f646528747265655b315d2c20636f6465202b20223122290a0a64656620636f6d707265737328746578742c2068636f6465293a0a202072657475726e2022222e6a6f696e2868636f64652e67657428782c2022222920666f72207820696e2074657874290a0a646566206465636f6d707265737328626974732c2074726565293a0a202069662074797065287472656529206973206e6f74207475706c653a0a2020202072657475726e2074726565202a206c656e2862697473290a202073203d2022220a20206e203d20747265650a2020666f72206220696e20626974733a0a2020202069662074797065286e29206973206e6f74207475706c653a0a20202020202073202b3d206e0a2020202020206e203d20747265650a202020206e203d206e5b696e742862295d0a202072657475726e20730a', NULL, NULL, NULL, 3, 2, 'graded', '48', '116');
INSERT INTO public.submissions VALUES (2, '3029dd99178d2f77c817', 3, 1, NULL, '2026-12-20 15:54:34.667633', 'huffman.py', '\x2320485734202d20776f726b73206f6e20746865206578616d706c652066726f6d20636c6173730a0a64656620636861725f636f756e742874657874293a0a20206672657173203d207b7d0a2020666f72207820696e20746578742e737472697028293a0a2020202066726571735b785d203d2066726571732e67657428782c203029202b20310a202072657475726e2066726571730a0a646566206275696c645f687566666d616e5f7472656528636f756e7473293a0a20206e6f646573203d20736f7274656428636f756e74732e6974656d7328292c206b65793d6c616d62646120703a20705b315d290a20207768696c65206c656e286e6f64657329203e20313a0a202020206c203d206e6f6465732e706f702830290a2020202072203d206e6f6465732e706f702830290a202020206e6f6465732e617070656e642828286c5b305d2c20725b305d292c206c5b315d202b20725b315d29290a202072657475726e206e6f6465735b305d5b305d0a0a6465662067656e65726174655f68636f646528747265652c20636f64653d2222293a0a202069662074797065287472656529206973206e6f74207475706c653a0a2020202072657475726e207b747265653a20636f6465206f72202230227d0a202072657475726e2067656e65726174655f68636f646528747265655b305d2c20636f6465202b2022302229207c2067656e65726174655f68636f646528747265655b315d2c20636f6465202b20223122290a0a64656620636f6d707265737328746578742c2068636f6465293a0a202072657475726e2022222e6a6f696e2868636f64652e67657428782c2022222920666f72207820696e2074657874290a0a646566206465636f6d707265737328626974732c2074726565293a0a202069662074797065287472656529206973206e6f74207475706c653a0a2020202072657475726e2074726565202a206c656e2862697473290a202073203d2022220a20206e203d20747265650a2020666f72206220696e20626974733a0a2020202069662074797065286e29206973206e6f74207475706c653a0a20202020202073202b3d206e0a2020202020206e203d20747265650a202020206e203d206e5b696e742862295d0a202072657475726e20730a', NULL, NULL, NULL, 2, 1, 'graded', '44', '100');
INSERT INTO public.submissions VALUES (4, '922f5632570b38e77414', 2, 2, NULL, '2026-12-20 15:54:38.026469', 'huffman.py', '\x232053747564656e7420422c20686f6d65776f726b20340a0a64656620636861725f636f756e742874657874293a0a2020202064203d207b7d0a20202020666f7220636820696e20746578743a0a2020202020202020696620636820696e20643a0a202020202020202020202020645b63685d202b3d20310a2020202020202020656c73653a0a202020202020202020202020645b63685d203d20310a2020202072657475726e20640a0a646566206275696c645f687566666d616e5f7472656528636f756e7473293a0a202020206c7374203d205b5b636f756e74735b63685d2c2063685d20666f7220636820696e20636f756e74735d0a202020207768696c65206c656e286c737429203e20313a0a20202020202020206c73742e736f7274286b65793d6c616d62646120783a20785b305d2c20726576657273653d54727565290a202020202020202061203d206c73742e706f7028290a202020202020202062203d206c73742e706f7028290a20202020202020206c73742e617070656e64285b615b305d202b20625b305d2c2028625b315d2c20615b315d295d290a2020202072657475726e206c73745b305d5b315d0a0a6465662068656c70657228747265652c20732c2064293a0a2020202069662074797065287472656529203d3d207374723a0a2020202020202020645b747265655d203d20730a20202020656c73653a0a202020202020202068656c70657228747265655b305d2c2073202b202730272c2064290a202020202020202068656c70657228747265655b315d2c2073202b202731272c2064290a0a6465662067656e65726174655f68636f64652874726565293a0a2020202069662074797065287472656529203d3d207374723a20202023206f6e6c79206f6e65206c65747465720a202020202020202072657475726e207b747265653a202731277d0a2020202064203d207b7d0a2020202068656c70657228747265652c2027272c2064290a2020202072657475726e20640a0a64656620636f6d707265737328746578742c2068636f6465293a0a20202020726573203d2027270a20202020666f7220636820696e20746578743a0a2020202020202020726573202b3d2068636f64655b63685d0a2020202072657475726e207265730a0a646566206465636f6d707265737328626974732c2074726565293a0a2020202069662074797065287472656529203d3d207374723a0a202020202020202072657475726e2074726565202a206c656e2862697473290a20202020726576203d207b763a206b20666f72206b2c207620696e2067656e65726174655f68636f64652874726565292e6974656d7328297d0a20202020726573203d2027270a20202020637572203d2027270a20202020666f72206220696e20626974733a0a2020202020202020637572202b3d20620a202020202020202069662063757220696e207265763a0a202020202020202020202020726573202b3d207265765b6375725d0a202020202020202020202020637572203d2027270a2020202072657475726e207265730a', NULL, NULL, NULL, NULL, NULL, 'queued', NULL, NULL);
INSERT INTO public.submissions VALUES (5, 'f317bc2f73dd294b9027', 3, 1, NULL, '2026-12-20 15:54:38.064684', 'huffman.py', '\x232053747564656e7420422c20686f6d65776f726b20340a0a64656620636861725f636f756e742874657874293a0a2020202064203d207b7d0a20202020666f7220636820696e20746578743a0a2020202020202020696620636820696e20643a0a202020202020202020202020645b63685d202b3d20310a2020202020202020656c73653a0a202020202020202020202020645b63685d203d20310a2020202072657475726e20640a0a646566206275696c645f687566666d616e5f7472656528636f756e7473293a0a202020206c7374203d205b5b636f756e74735b63685d2c2063685d20666f7220636820696e20636f756e74735d0a202020207768696c65206c656e286c737429203e20313a0a20202020202020206c73742e736f7274286b65793d6c616d62646120783a20785b305d2c20726576657273653d54727565290a202020202020202061203d206c73742e706f7028290a202020202020202062203d206c73742e706f7028290a20202020202020206c73742e617070656e64285b615b305d202b20625b305d2c2028625b315d2c20615b315d295d290a2020202072657475726e206c73745b305d5b315d0a0a6465662068656c70657228747265652c20732c2064293a0a2020202069662074797065287472656529203d3d207374723a0a2020202020202020645b747265655d203d20730a20202020656c73653a0a202020202020202068656c70657228747265655b305d2c2073202b202730272c2064290a202020202020202068656c70657228747265655b315d2c2073202b202731272c2064290a0a6465662067656e65726174655f68636f64652874726565293a0a2020202069662074797065287472656529203d3d207374723a20202023206f6e6c79206f6e65206c65747465720a202020202020202072657475726e207b747265653a202731277d0a2020202064203d207b7d0a2020202068656c70657228747265652c2027272c2064290a2020202072657475726e20640a0a64656620636f6d707265737328746578742c2068636f6465293a0a20202020726573203d2027270a20202020666f7220636820696e20746578743a0a2020202020202020726573202b3d2068636f64655b63685d0a2020202072657475726e207265730a0a646566206465636f6d707265737328626974732c2074726565293a0a2020202069662074797065287472656529203d3d207374723a0a202020202020202072657475726e2074726565202a206c656e2862697473290a20202020726576203d207b763a206b20666f72206b2c207620696e2067656e65726174655f68636f64652874726565292e6974656d7328297d0a20202020726573203d2027270a20202020637572203d2027270a20202020666f72206220696e20626974733a0a2020202020202020637572202b3d20620a202020202020202069662063757220696e207265763a0a202020202020202020202020726573202b3d207265765b6375725d0a202020202020202020202020637572203d2027270a2020202072657475726e207265730a', NULL, NULL, NULL, NULL, NULL, 'queued', NULL, NULL);

INSERT INTO public.users VALUES (1, 'staff', 'staff', '', 'staff', '["staff"]', 'ea8267e0c2253631bdcd1d82f29802a4bc656ef06070e5cf1830d3ab626b9d64');
INSERT INTO public.users VALUES (2, 'student-a', 'student-a', '', 'student', '["student-a"]', '5b5b54593b23d9b0e602b782374a6fe4d21c1eef8094d57a28573594d0dd2aa9');
INSERT INTO public.users VALUES (3, 'student-b', 'student-b', '', 'student', '["student-b"]', 'b06061544ab05c243e23e3ce9e20f8b311c8aaecbfe5a1d188dccae465947226');

INSERT INTO public.versions VALUES (1, 'hw-3', 1, 'f5fdaf37884e15bf4e8b23978899914be8236e8dcf67783b8266c7173f41eb57', '918273645546', 'Huffman coding with nested tuples', '100', '["huffman.py"]', '2026-12-20 15:54:30.584849');
INSERT INTO public.versions VALUES (2, 'hw-4', 1, 'dce0da97faf75dc5a5e95d5374d7aa9cadd248b4e79322ee6c0451a415fb013a', '481516234200', 'Huffman coding with nested tuples', '116', '["huffman.py"]', '2026-12-20 15:54:31.95456');

SELECT pg_catalog.setval('public.assignments_id_seq', 2, true);

SELECT pg_catalog.setval('public.gradings_id_seq', 5, true);

SELECT pg_catalog.setval('public.local_jobs_id_seq', 1, false);

SELECT pg_catalog.setval('public.procrastinate_events_id_seq', 8, true);

SELECT pg_catalog.setval('public.procrastinate_jobs_id_seq', 5, true);

SELECT pg_catalog.setval('public.procrastinate_periodic_defers_id_seq', 1, false);

SELECT pg_catalog.setval('public.procrastinate_workers_id_seq', 1, true);

SELECT pg_catalog.setval('public.submissions_id_seq', 5, true);

SELECT pg_catalog.setval('public.users_id_seq', 3, true);

SELECT pg_catalog.setval('public.versions_id_seq', 2, true);

ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);

ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT pk_assignments PRIMARY KEY (id);

ALTER TABLE ONLY public.batch_items
    ADD CONSTRAINT pk_batch_items PRIMARY KEY (id);

ALTER TABLE ONLY public.bundles
    ADD CONSTRAINT pk_bundles PRIMARY KEY (id);

ALTER TABLE ONLY public.gradings
    ADD CONSTRAINT pk_gradings PRIMARY KEY (id);

ALTER TABLE ONLY public.local_jobs
    ADD CONSTRAINT pk_local_jobs PRIMARY KEY (id);

ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT pk_overrides PRIMARY KEY (assignment_id, user_id);

ALTER TABLE ONLY public.queue_migrations
    ADD CONSTRAINT pk_queue_migrations PRIMARY KEY (name);

ALTER TABLE ONLY public.repositories
    ADD CONSTRAINT pk_repositories PRIMARY KEY (id);

ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT pk_submissions PRIMARY KEY (id);

ALTER TABLE ONLY public.users
    ADD CONSTRAINT pk_users PRIMARY KEY (id);

ALTER TABLE ONLY public.versions
    ADD CONSTRAINT pk_versions PRIMARY KEY (id);

ALTER TABLE ONLY public.visits
    ADD CONSTRAINT pk_visits PRIMARY KEY (cookie_hash);

ALTER TABLE ONLY public.procrastinate_events
    ADD CONSTRAINT procrastinate_events_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.procrastinate_jobs
    ADD CONSTRAINT procrastinate_jobs_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_unique UNIQUE (task_name, periodic_id, defer_timestamp);

ALTER TABLE ONLY public.procrastinate_workers
    ADD CONSTRAINT procrastinate_workers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT uq_assignments_name UNIQUE (name);

ALTER TABLE ONLY public.batch_items
    ADD CONSTRAINT uq_batch_items_grading_id UNIQUE (grading_id);

ALTER TABLE ONLY public.repositories
    ADD CONSTRAINT uq_repositories_assignment_id_user_id UNIQUE (assignment_id, user_id);

ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT uq_submissions_public_id UNIQUE (public_id);

ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT uq_submissions_user_id_assignment_id_key UNIQUE (user_id, assignment_id, key);

ALTER TABLE ONLY public.users
    ADD CONSTRAINT uq_users_key UNIQUE (key);

ALTER TABLE ONLY public.users
    ADD CONSTRAINT uq_users_token_hash UNIQUE (token_hash);

CREATE INDEX idx_procrastinate_jobs_worker_not_null ON public.procrastinate_jobs USING btree (worker_id) WHERE ((worker_id IS NOT NULL) AND (status = 'doing'::public.procrastinate_job_status));

CREATE INDEX idx_procrastinate_workers_last_heartbeat ON public.procrastinate_workers USING btree (last_heartbeat);

CREATE INDEX ix_gradings_status ON public.gradings USING btree (status);

CREATE INDEX ix_gradings_submission_id ON public.gradings USING btree (submission_id);

CREATE INDEX ix_submissions_assignment_id_id ON public.submissions USING btree (assignment_id, id);

CREATE INDEX ix_versions_name ON public.versions USING btree (name);

CREATE INDEX ix_visits_ends_at ON public.visits USING btree (ends_at);

CREATE INDEX procrastinate_events_job_id_fkey_v1 ON public.procrastinate_events USING btree (job_id);

CREATE INDEX procrastinate_jobs_id_lock_idx_v1 ON public.procrastinate_jobs USING btree (id, lock) WHERE (status = ANY (ARRAY['todo'::public.procrastinate_job_status, 'doing'::public.procrastinate_job_status]));

CREATE UNIQUE INDEX procrastinate_jobs_lock_idx_v1 ON public.procrastinate_jobs USING btree (lock) WHERE (status = 'doing'::public.procrastinate_job_status);

CREATE INDEX procrastinate_jobs_priority_idx_v1 ON public.procrastinate_jobs USING btree (priority DESC, id) WHERE (status = 'todo'::public.procrastinate_job_status);

CREATE INDEX procrastinate_jobs_queue_name_idx_v1 ON public.procrastinate_jobs USING btree (queue_name);

CREATE UNIQUE INDEX procrastinate_jobs_queueing_lock_idx_v1 ON public.procrastinate_jobs USING btree (queueing_lock) WHERE (status = 'todo'::public.procrastinate_job_status);

CREATE INDEX procrastinate_periodic_defers_job_id_fkey_v1 ON public.procrastinate_periodic_defers USING btree (job_id);

CREATE TRIGGER procrastinate_jobs_notify_queue_job_aborted_v1 AFTER UPDATE OF abort_requested ON public.procrastinate_jobs FOR EACH ROW WHEN (((old.abort_requested = false) AND (new.abort_requested = true) AND (new.status = 'doing'::public.procrastinate_job_status))) EXECUTE FUNCTION public.procrastinate_notify_queue_abort_job_v1();

CREATE TRIGGER procrastinate_jobs_notify_queue_job_inserted_v1 AFTER INSERT ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.status = 'todo'::public.procrastinate_job_status)) EXECUTE FUNCTION public.procrastinate_notify_queue_job_inserted_v1();

CREATE TRIGGER procrastinate_trigger_abort_requested_events_v1 AFTER UPDATE OF abort_requested ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.abort_requested = true)) EXECUTE FUNCTION public.procrastinate_trigger_abort_requested_events_procedure_v1();

CREATE TRIGGER procrastinate_trigger_delete_jobs_v1 BEFORE DELETE ON public.procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION public.procrastinate_unlink_periodic_defers_v1();

CREATE TRIGGER procrastinate_trigger_scheduled_events_v1 AFTER INSERT OR UPDATE ON public.procrastinate_jobs FOR EACH ROW WHEN (((new.scheduled_at IS NOT NULL) AND (new.status = 'todo'::public.procrastinate_job_status))) EXECUTE FUNCTION public.procrastinate_trigger_function_scheduled_events_v1();

CREATE TRIGGER procrastinate_trigger_status_events_insert_v1 AFTER INSERT ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.status = 'todo'::public.procrastinate_job_status)) EXECUTE FUNCTION public.procrastinate_trigger_function_status_events_insert_v1();

CREATE TRIGGER procrastinate_trigger_status_events_update_v1 AFTER UPDATE OF status ON public.procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION public.procrastinate_trigger_function_status_events_update_v1();

ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT fk_assignments_version_id FOREIGN KEY (version_id) REFERENCES public.versions(id);

ALTER TABLE ONLY public.batch_items
    ADD CONSTRAINT fk_batch_items_bundle_id FOREIGN KEY (bundle_id) REFERENCES public.bundles(id);

ALTER TABLE ONLY public.batch_items
    ADD CONSTRAINT fk_batch_items_grading_id FOREIGN KEY (grading_id) REFERENCES public.gradings(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.gradings
    ADD CONSTRAINT fk_gradings_submission_id FOREIGN KEY (submission_id) REFERENCES public.submissions(id);

ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT fk_overrides_assignment_id FOREIGN KEY (assignment_id) REFERENCES public.assignments(id);

ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT fk_overrides_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);

ALTER TABLE ONLY public.repositories
    ADD CONSTRAINT fk_repositories_assignment_id FOREIGN KEY (assignment_id) REFERENCES public.assignments(id);

ALTER TABLE ONLY public.repositories
    ADD CONSTRAINT fk_repositories_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);

ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT fk_submissions_assignment_id FOREIGN KEY (assignment_id) REFERENCES public.assignments(id);

ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT fk_submissions_user_id FOREIGN KEY (user_id) REFERENCES public.users(id);

ALTER TABLE ONLY public.versions
    ADD CONSTRAINT fk_versions_bundle_id FOREIGN KEY (bundle_id) REFERENCES public.bundles(id);

ALTER TABLE ONLY public.procrastinate_events
    ADD CONSTRAINT procrastinate_events_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.procrastinate_jobs(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.procrastinate_jobs
    ADD CONSTRAINT procrastinate_jobs_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES public.procrastinate_workers(id) ON DELETE SET NULL;

ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.procrastinate_jobs(id);

