package dev.stoker.spec.kubeflow;

import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code spec.monitoring}: Spark's metrics, served to Prometheus by the JMX exporter in the image. */
final class Monitoring {
    private static final String FOLDER = "/etc/metrics/conf";
    private static final String METRICS_FILE = "metrics.properties";
    private static final String EXPORTER_FILE = "prometheus.yaml";
    private static final String DEFAULT_METRICS = """
            *.sink.jmx.class=org.apache.spark.metrics.sink.JmxSink
            driver.source.jvm.class=org.apache.spark.metrics.source.JvmSource
            executor.source.jvm.class=org.apache.spark.metrics.source.JvmSource
            """;
    /** Spark names a metric NAMESPACE.NAME.driver.METRIC, or has the executor's id in place of "driver". */
    private static final String DEFAULT_EXPORTER = """
            lowercaseOutputName: true
            rules:
            - pattern: 'metrics<name=([^.]+)\\.(\\S+?)\\.driver\\.([^,>]+)[^>]*><>(Value|Count)'
              name: spark_driver_$3
              labels: {app_namespace: $1, app_id: $2}
            - pattern: 'metrics<name=([^.]+)\\.(\\S+?)\\.([0-9]+)\\.(?:executor\\.)?([^,>]+)[^>]*><>(Value|Count)'
              name: spark_executor_$4
              labels: {app_namespace: $1, app_id: $2, executor_id: $3}
            """;

    private final Field monitoring;
    private final Field prometheus;
    private final Draft draft;
    private final Map<String, String> files = new HashMap<>();

    private Monitoring(Field monitoring, Draft draft) {
        this.monitoring = monitoring;
        this.prometheus = monitoring.get("prometheus", "The JMX exporter that serves the metrics to Prometheus.");
        this.draft = draft;
    }

    static void read(Field monitoring, Draft draft) {
        if (monitoring.present()) {
            new Monitoring(monitoring, draft).read();
        }
    }

    private void read() {
        String name = draft.identity().name();
        String metrics = file(
                monitoring.get("metricsPropertiesFile", "The path of Spark's metrics.properties in the image."),
                monitoring.get("metricsProperties", "The text of Spark's metrics.properties, where no file is named."),
                METRICS_FILE,
                prometheus.present() ? DEFAULT_METRICS : null);
        if (metrics != null) {
            draft.settings().put("spark.metrics.conf", metrics, monitoring);
            derive("spark.metrics.namespace", draft.identity().namespace() + "." + name, monitoring);
        }
        expose(Role.DRIVER, monitoring.get("exposeDriverMetrics", "Whether the driver runs the exporter."));
        expose(Role.EXECUTOR, monitoring.get("exposeExecutorMetrics", "Whether the executors run the exporter."));
        if (!monitoring.get("exposeDriverMetrics").isTrue()
                && !monitoring.get("exposeExecutorMetrics").isTrue()) {
            prometheus.ignored("neither exposeDriverMetrics nor exposeExecutorMetrics is true");
        }
        if (!files.isEmpty()) {
            draft.add(new ExtraConfigMap(name + "-prom-conf", Map.of(), Map.of(), files));
            for (Role role : Role.values()) {
                PodDraft pod = draft.pod(role);
                // Another container may mount it by kubeflow's name.
                boolean shared = pod.current().findValuesAsText("name").contains(name + "-prom-conf-vol");
                pod.mountConfigMap(
                        monitoring, shared ? name + "-prom-conf-vol" : "metrics-conf", name + "-prom-conf", FOLDER);
            }
        }
    }

    /** The path of a file that is either in the image or made from the manifest's text. */
    private @Nullable String file(Field path, Field content, String name, @Nullable String otherwise) {
        if (path.word() != null) {
            content.ignored(path.path() + " names a file instead");
            return path.word();
        }
        String text = content.word() == null ? otherwise : content.text();
        if (text == null) {
            return null;
        }
        files.put(name, text);
        return FOLDER + "/" + name;
    }

    private void expose(Role role, Field wanted) {
        if (!wanted.isTrue()) {
            return;
        }
        if (!prometheus.present()) {
            wanted.ignored("monitoring.prometheus is missing");
            return;
        }
        String jar = prometheus
                .get("jmxExporterJar", "The path of the exporter's jar in the image.")
                .required()
                .word();
        long port = Objects.requireNonNullElse(
                prometheus
                        .get("port", "The port that the exporter listens on. Default: 8090.")
                        .number(1, 65_535),
                8090L);
        String portName = Objects.requireNonNullElse(
                prometheus
                        .get("portName", "The name of that port. Default: jmx-exporter.")
                        .word(),
                "jmx-exporter");
        String config = file(
                prometheus.get("configFile", "The path of the exporter's configuration in the image."),
                prometheus.get("configuration", "The text of the exporter's configuration, where no file is named."),
                EXPORTER_FILE,
                DEFAULT_EXPORTER);

        Settings settings = draft.settings();
        Settings.Setting options = settings.take(role.spark("extraJavaOptions"));
        String agent = "-javaagent:" + jar + "=" + port + ":" + config;
        settings.put(
                role.spark("extraJavaOptions"), options == null ? agent : options.value() + " " + agent, prometheus);
        derive(role.kubernetes("annotation.prometheus.io/scrape"), "true", prometheus);
        derive(role.kubernetes("annotation.prometheus.io/port"), Long.toString(port), prometheus);
        derive(role.kubernetes("annotation.prometheus.io/path"), "/metrics", prometheus);
        boolean declared = draft.pod(role)
                .container()
                .path("ports")
                .valueStream()
                .anyMatch(given -> given.path("name").asText().equals(portName));
        if (!declared) {
            draft.pod(role)
                    .addToContainer(
                            "ports",
                            List.of(draft.pod(role)
                                    .from(
                                            prometheus.get("portName"),
                                            Trees.object()
                                                    .put("name", portName)
                                                    .put("containerPort", (int) port)
                                                    .put("protocol", "TCP"))));
        }
    }

    /** With {@code prometheus}, kubeflow also overwrites a value that the manifest gives. */
    private void derive(String key, String value, Field origin) {
        draft.settings().putDefault(key, value, origin);
        if (prometheus.present()) {
            draft.adjust(() -> draft.settings().put(key, value, origin));
        }
    }
}
