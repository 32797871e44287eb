package dev.stoker.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.RecordJson;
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
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/**
 * Real Airflow on SQLite, with the DAGs of {@code clients/airflow/dags}. They are parsed once, so no DAG processor runs.
 * The log servers are off, since they listen on every address: {@link AirflowTask} reads the files.
 */
final class Airflow implements AutoCloseable {
    private final Path home = Scratch.folder("airflow");
    private final int port = Ports.free();
    private final Api api =
            new Api(URI.create("http://" + Ports.LOOPBACK + ":" + port)).with("Content-Type", "application/json");
    private final Map<String, String> environment;
    private final Component server;
    private final Component scheduler;
    private final Component triggerer;

    /** The environment holds the connections, and whatever else the DAGs need. */
    Airflow(Map<String, String> environment) {
        this.environment = Map.copyOf(environment);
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

    /** Starts a run of a DAG whose only task is {@code job}. */
    AirflowTask run(String dag, Map<String, ?> parameters) {
        String id = UUID.randomUUID().toString();
        Map<String, Object> run = new HashMap<>(Map.of("dag_run_id", id, "conf", parameters));
        run.put("logical_date", null);
        String runs = "/api/v2/dags/" + dag + "/dagRuns";
        api.send("POST", runs, RecordJson.mapper().valueToTree(run).toString()).expect(200);
        return new AirflowTask(
                api,
                runs + "/" + id + "/taskInstances/job",
                home.resolve("logs/dag_id=" + dag + "/run_id=" + id + "/task_id=job"),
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
        // Nothing of the user's own Airflow or cluster may be reached.
        variables.keySet().removeIf(name -> name.startsWith("AIRFLOW") || name.startsWith("KUBE"));
        variables.put("AIRFLOW_HOME", home.toString());
        variables.put(
                "AIRFLOW_CONFIG", PythonClient.resource("airflow/airflow.cfg").toString());
        variables.put(
                "AIRFLOW__CORE__DAGS_FOLDER",
                PythonClient.resource("airflow/dags").toString());
        variables.put("AIRFLOW__API__PORT", Integer.toString(port));
        variables.put("AIRFLOW__API__BASE_URL", api.url().toString());
        variables.put("PYTHONDONTWRITEBYTECODE", "1");
        variables.putAll(environment);
        return command.directory(home.toFile());
    }
}
