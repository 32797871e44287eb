"""The operator."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from .. import Application, Client, Manifest, StokerError
from .._arguments import text_mapping
from .._manifest import JobOptions, ManifestSource, Paths, Setting, is_file, manifest_of
from .._server import StrPath
from ._compat import BaseOperator, conf, get_current_context
from ._hook import StokerHook
from ._labelled import labelled
from ._task_jobs import TaskJobs
from ._trigger import StokerTrigger, describe

if TYPE_CHECKING:
    from airflow.sdk import Context


class StokerOperator(BaseOperator):
    """Runs a Spark application, given as a `manifest` or by the keywords of `stoker.Client.submit`, until it ends.

    The task fails with `stoker.JobFailed` unless the application succeeds. Its namespace, name and uid are the task's
    result, and from the start the XCom `application`.

    :param manifest: a path, text or mapping. A relative path is beside the DAG's file, or in its `template_searchpath`
    :param labels: added to the application, also beside a manifest
    :param conn_id: None to use only the STOKER_ environment variables
    :param deferrable: wait in the triggerer; by default as `[operators] default_deferrable` says
    :param get_logs: copy the driver's log into the task's
    """

    # There is no template_ext, by which Airflow would also replace an argument such as "out.json" with a file's content.
    template_fields: Sequence[str] = ("manifest", "namespace", "variables", "conn_id", *JobOptions.__annotations__)
    ui_color = "#fde3c8"

    def __init__(
        self,
        *,
        manifest: ManifestSource | None = None,
        namespace: str | None = None,
        variables: Mapping[str, str] | None = None,
        upload: bool = False,
        main: StrPath | None = None,
        main_class: str | None = None,
        args: Sequence[Setting | StrPath] | None = None,
        name: str | None = None,
        image: str | None = None,
        service_account: str | None = None,
        py_files: Paths | None = None,
        files: Paths | None = None,
        jars: Paths | None = None,
        archives: Paths | None = None,
        packages: str | Sequence[str] | None = None,
        driver_cores: int | None = None,
        driver_memory: str | None = None,
        executor_cores: int | None = None,
        executor_memory: str | None = None,
        num_executors: int | None = None,
        conf: Mapping[str, Setting] | None = None,
        labels: Mapping[str, str] | None = None,
        annotations: Mapping[str, str] | None = None,
        conn_id: str | None = "stoker_default",
        deferrable: bool = conf.getboolean("operators", "default_deferrable", fallback=False),
        get_logs: bool = True,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        self.manifest = manifest
        self.namespace = namespace
        self.variables = variables
        self.upload = upload
        self.main = main
        self.main_class = main_class
        self.args = args
        self.name = name
        self.image = image
        self.service_account = service_account
        self.py_files = py_files
        self.files = files
        self.jars = jars
        self.archives = archives
        self.packages = packages
        self.driver_cores = driver_cores
        self.driver_memory = driver_memory
        self.executor_cores = executor_cores
        self.executor_memory = executor_memory
        self.num_executors = num_executors
        self.conf = conf
        self.labels = labels
        self.annotations = annotations
        self.conn_id = conn_id
        self.deferrable = deferrable
        self.get_logs = get_logs
        self._job: Application | None = None
        self._killed = False

    @cached_property
    def client(self) -> Client:
        return StokerHook(self.conn_id).get_conn()

    def execute(self, context: Context) -> dict[str, str]:
        began = time.monotonic()
        job = self._job = self._start_job(context)
        if self._killed:
            self.on_kill()
        identity = {"namespace": job.namespace, "name": job.name, "uid": job.uid}
        context["ti"].xcom_push(key="application", value=identity)
        self.log.info("Following %s at %s", job, self.client.server)
        if self.deferrable:
            # Airflow 3 does not apply execution_timeout to the time in the triggerer.
            spent = timedelta(seconds=time.monotonic() - began)
            self.defer(
                trigger=StokerTrigger(self.conn_id, job.namespace, job.name, job.uid, self.get_logs),
                method_name="execute_complete",
                timeout=self.execution_timeout - spent if self.execution_timeout else None,
            )
        for item in self.client.follow(job, logs=self.get_logs):
            self.log.info("%s", describe(item))
        return identity

    def execute_complete(self, context: Context, event: dict[str, str]) -> dict[str, str]:
        self._job = Application(**event)
        self.client.wait(self._job)
        return event

    def resume_execution(self, next_method: str, next_kwargs: dict[str, Any] | None, context: Context) -> Any:
        # After a timeout in the triggerer, Airflow calls the on_kill of neither the trigger nor the operator.
        if next_method == "__fail__" and "timeout" in str((next_kwargs or {}).get("error")).lower():
            self._stop_job(context)
        return super().resume_execution(next_method, next_kwargs, context)

    def on_kill(self) -> None:
        self._killed = True
        self._stop_job(get_current_context() if self._job is None else None)

    def _stop_job(self, context: Context | None) -> None:
        try:
            job = self._job
            if job is None and context is not None:
                # The task is being resumed in a new process, or its submission has not been answered yet.
                job = self._task_jobs(context, self._rendered_manifest(context)).current()
            if job is not None:
                self.client.stop(job)
                self.log.info("Stopped %s", job)
        except StokerError as error:
            # Raising would hide why the task is ending.
            self.log.error("The task's application could not be stopped, and may keep running: %s", error)

    def _start_job(self, context: Context) -> Application:
        written = self._rendered_manifest(context)
        jobs = self._task_jobs(context, written)
        manifest = labelled(written, {**text_mapping("labels", self.labels), **jobs.labels})
        return jobs.start(
            lambda key: self.client.submit(
                manifest, namespace=self.namespace, variables=self.variables, upload=self.upload, idempotency_key=key
            )
        )

    def _task_jobs(self, context: Context, manifest: Manifest) -> TaskJobs:
        """The dry run tells the namespace, and reports faults by the lines that the user wrote."""
        checked = self.client.dry_run(manifest, namespace=self.namespace, variables=self.variables)
        return TaskJobs(self.client, checked.namespace, context["ti"], context["dag_run"])

    def _rendered_manifest(self, context: Context) -> Manifest:
        options = {keyword: getattr(self, keyword) for keyword in JobOptions.__annotations__ if keyword != "labels"}
        folders = (Path(self.dag.folder), *map(Path, self.dag.template_searchpath or ()))
        manifest = manifest_of(self.manifest, cast(JobOptions, options), upload=self.upload, folders=folders)
        if not is_file(self.manifest):
            return manifest
        # A DAG that renders native objects makes a mapping of a JSON file.
        rendered = self.render_template(manifest.text, context)
        return replace(manifest, text=rendered if isinstance(rendered, str) else manifest_of(rendered, {}).text)
