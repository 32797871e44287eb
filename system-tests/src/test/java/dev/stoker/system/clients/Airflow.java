package dev.stoker.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.RecordJson;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.PythonClient;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/**
 * Real Airflow on SQLite, with the tests' DAGs and the example. They are parsed once, so no DAG processor runs.
 * The log servers are off, since they listen on every address: {@link AirflowTask} reads the files.
 */
final class Airflow implements AutoCloseable {
    private static final List<Map<String, Object>> BUNDLES = List.of(
            bundle("tests", PythonClient.resource("airflow/dags")),
            bundle("examples", Artifacts.locate().root().resolve("examples/client")));

    private final Path home = Scratch.folder("airflow");
    private final int port = Ports.free();
    private final Api api =
            new Api(URI.create("http://" + Ports.LOOPBACK + ":" + port)).with("Content-Type", "application/json");
    private final Map<String, String> connections = new HashMap<>();
    private final Component server;
    private final Component scheduler;
    private final Component triggerer;

    /** Takes its connections by their ids. */
    Airflow(Map<String, Map<String, Object>> connections) {
        connections.forEach(
                (id, fields) -> this.connections.put("AIRFLOW_CONN_" + id.toUpperCase(Locale.ROOT), json(fields)));
        server = new Component("api-server");
        scheduler = new Component("scheduler", "--skip-serve-logs");
        triggerer = new Component("triggerer", "--skip-serve-logs");
    }

    private final class Component extends ChildProcess {
        Component(String... arguments) {
            super("airflow " + arguments[0], command(arguments), home.resolve(arguments[0] + ".log"));
        }

        void await(BooleanSupplier ready) {
            await(ready, Waits.START_LIMIT);
        }
    }

    /** Returns once it takes runs. */
    void start() {
        Programs.run(command("db", "migrate"), "").output();
        Programs.run(command("dags", "reserialize"), "").output();
        components().forEach(ChildProcess::start);
        server.await(() -> Ports.isListening(port));
        scheduler.await(() -> isHealthy("scheduler"));
        triggerer.await(() -> isHealthy("triggerer"));
        assertThat(api.get("/api/v2/importErrors").expect(200).json().get("import_errors"))
                .isEmpty();
    }

    /** Starts a run of a DAG with one task. */
    AirflowTask run(String dag, Map<String, ?> parameters) {
        String task = api.get("/api/v2/dags/" + dag + "/tasks")
                .expect(200)
                .json()
                .at("/tasks/0/task_id")
                .asText();
        String id = UUID.randomUUID().toString();
        Map<String, Object> run = new HashMap<>(Map.of("dag_run_id", id, "conf", parameters));
        run.put("logical_date", null);
        String runs = "/api/v2/dags/" + dag + "/dagRuns";
        api.send("POST", runs, json(run)).expect(200);
        return new AirflowTask(
                api,
                runs + "/" + id + "/taskInstances/" + task,
                home.resolve("logs/dag_id=" + dag + "/run_id=" + id + "/task_id=" + task),
                ProcessHandle.of(scheduler.pid()).orElseThrow());
    }

    @Override
    public void close() {
        components().forEach(ChildProcess::kill);
    }

    private List<Component> components() {
        return List.of(scheduler, triggerer, server);
    }

    private boolean isHealthy(String component) {
        return api.get("/api/v2/monitor/health")
                .json()
                .at("/" + component + "/status")
                .asText()
                .equals("healthy");
    }

    private ProcessBuilder command(String... arguments) {
        ProcessBuilder command = PythonClient.AIRFLOW.command("airflow", arguments);
        Map<String, String> variables = command.environment();
        // Nothing of the user's own Airflow, cluster or Stoker may be reached.
        variables.keySet().removeIf(name -> name.matches("(AIRFLOW|KUBE|STOKER).*"));
        variables.put("AIRFLOW_HOME", home.toString());
        variables.put(
                "AIRFLOW_CONFIG", PythonClient.resource("airflow/airflow.cfg").toString());
        variables.put("AIRFLOW__DAG_PROCESSOR__DAG_BUNDLE_CONFIG_LIST", json(BUNDLES));
        variables.put("AIRFLOW__API__PORT", Integer.toString(port));
        variables.put("AIRFLOW__API__BASE_URL", api.url().toString());
        variables.put("PYTHONDONTWRITEBYTECODE", "1");
        variables.put(
                "PYTHONPATH",
                Artifacts.locate().root().resolve("clients/python/src").toString());
        variables.putAll(connections);
        return command.directory(home.toFile());
    }

    private static Map<String, Object> bundle(String name, Path folder) {
        return Map.of(
                "name",
                name,
                "classpath",
                "airflow.dag_processing.bundles.local.LocalDagBundle",
                "kwargs",
                Map.of("path", folder.toString()));
    }

    private static String json(Object value) {
        return RecordJson.mapper().valueToTree(value).toString();
    }
}
