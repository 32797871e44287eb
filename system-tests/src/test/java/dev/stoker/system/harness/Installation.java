package dev.stoker.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.LogTail;
import dev.stoker.sandbox.service.ServiceProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The packaged services as processes, with a name and topics of their own. Access control is off unless set. On a real
 * cluster each service holds only the {@link Rights} that the manifests give it.
 */
public final class Installation implements AutoCloseable {
    private static final Pattern ERROR = Pattern.compile("^\\S+ \\S+ (ERROR|FATAL) |\"level\":\"(ERROR|FATAL)\"");

    private static Installation shared;

    private final Builder plan;
    private final Path folder;
    private final KafkaBroker broker;
    private final Records records;
    private final List<ServiceProcess> processes = new CopyOnWriteArrayList<>();
    private final Map<ServiceProcess, String> names = new ConcurrentHashMap<>();
    private final Set<String> reportedErrors = new HashSet<>();

    private Installation(Builder plan) {
        this.plan = plan;
        this.folder = Scratch.folder(plan.name);
        this.broker = plan.broker.get();
        Map<String, Object> kafka = new HashMap<>(Map.of("bootstrap.servers", broker.bootstrapServers()));
        plan.settings.forEach((key, value) -> {
            if (key.startsWith("kafka.")) {
                kafka.put(key.substring("kafka.".length()), value);
            }
        });
        this.records = new Records(kafka, plan.settings.get("stoker.topic-prefix"));
    }

    /** One replica of each service, started once for all tests that do it no lasting harm. */
    public static synchronized Installation shared() {
        if (shared == null) {
            shared = Receiver.shared()
                    .subscribe(named("shared"))
                    .setting("stoker.gc.history-url-format", "https://history.test/history/{{$appId}}")
                    .setting("stoker.resources.kubeflow", "true")
                    .setting("stoker.resources.apache", "true")
                    .setting("stoker.resources.queues", "true")
                    .setting("stoker.exposure.hosts", "*.apps.test")
                    .launch();
        }
        if (!shared.processes.stream().allMatch(process -> !process.isAlive() || process.isReady())) {
            shared.awaitReady();
        }
        return shared;
    }

    public static Builder named(String name) {
        return new Builder(name + "-" + Cluster.RUN);
    }

    /** Its {@code stoker.installation}. */
    public String name() {
        return plan.settings.get("stoker.installation");
    }

    public KafkaBroker broker() {
        return broker;
    }

    public Records records() {
        return records;
    }

    /** The first gateway's API. */
    public Api api() {
        return new Api(process(Service.GATEWAY).url());
    }

    /** The service's first replica. */
    public ServiceProcess process(Service service) {
        return processes(service).get(0);
    }

    public List<ServiceProcess> processes(Service service) {
        return processes.stream()
                .filter(process -> process.service() == service)
                .toList();
    }

    public List<ServiceProcess> processes() {
        return List.copyOf(processes);
    }

    /** The replica's {@code stoker.data-dir}. */
    public Path dataDir(ServiceProcess process) {
        return folder.resolve(names.get(process));
    }

    /** The replica's place, such as {@code gc-0}. Its {@code stoker.replica} starts with that. */
    public String place(ServiceProcess process) {
        return place(process.service(), processes(process.service()).indexOf(process));
    }

    /** For the replicas that are added or replaced from now on. */
    public synchronized void changeSetting(String key, String value) {
        plan.setting(key, value);
    }

    /** Starts one more replica and does not wait for it. Closing it ends it. */
    public synchronized ServiceProcess addReplica(Service service, Map<String, String> settings) {
        String place = place(service, processes(service).size());
        ServiceProcess process = start(plan.build, service, place, place, settings);
        processes.add(process);
        return process;
    }

    /**
     * Starts a replica in the place of another, as a Deployment does: under a new name and on an empty disk. It neither
     * waits for the new one nor ends the old one.
     */
    public synchronized ServiceProcess replace(ServiceProcess old, Artifacts build, Map<String, String> settings) {
        String place = place(old);
        ServiceProcess process = start(build, old.service(), place, place + "-" + names.size(), settings);
        processes.set(processes.indexOf(old), process);
        return process;
    }

    private ServiceProcess start(
            Artifacts build, Service service, String place, String replica, Map<String, String> settings) {
        ServiceProcess.Builder builder = ServiceProcess.of(
                        build, service, folder.resolve(replica), folder.resolve(replica + ".log"))
                .replica(replica)
                .kafka(broker.bootstrapServers())
                .kubeconfig(plan.kubeconfigs.apply(service))
                .settings(build.equals(Artifacts.locate()) ? Map.of() : Release.SETTINGS)
                .settings(plan.settings)
                .settings(settings);
        plan.adjustments.forEach(adjustment -> adjustment.accept(service, builder));
        plan.adjustmentsByPlace.getOrDefault(place, unused -> {}).accept(builder);
        ServiceProcess process = builder.build();
        names.put(process, replica);
        process.start();
        return process;
    }

    private static String place(Service service, int index) {
        return service.id() + "-" + index;
    }

    /** Waits for the first replica of each service, and for every other that runs. */
    public Installation awaitReady() {
        processes.stream()
                .filter(process -> process.isAlive() || process.equals(process(process.service())))
                .forEach(process -> process.awaitReady(Waits.START_LIMIT));
        return this;
    }

    /** The error lines that the services have logged since this was last asked. */
    public synchronized List<String> newErrors() {
        List<String> errors = new ArrayList<>();
        for (ServiceProcess process : names.keySet()) {
            LogTail.read(process.log(), Long.MAX_VALUE, Integer.MAX_VALUE / 2)
                    .lines()
                    .filter(line -> ERROR.matcher(line).find())
                    .map(line -> process.log() + ": " + line)
                    .filter(reportedErrors::add)
                    .forEach(errors::add);
        }
        return errors;
    }

    /** Kills the services, and fails if one logged an error that no test has asked for. */
    @Override
    public void close() {
        names.keySet().forEach(ServiceProcess::kill);
        records.close();
        assertThat(newErrors()).as("errors in the services' logs").isEmpty();
    }

    /** What differs from the shared installation. */
    public static final class Builder {
        private final String name;
        private final Map<Service, Integer> replicas = new EnumMap<>(Service.class);
        private final Map<String, String> settings = new LinkedHashMap<>();
        private final List<BiConsumer<Service, ServiceProcess.Builder>> adjustments = new ArrayList<>();
        private final Map<String, Consumer<ServiceProcess.Builder>> adjustmentsByPlace = new HashMap<>();
        private Artifacts build = Artifacts.locate();
        private Supplier<KafkaBroker> broker = Brokers::shared;
        private Function<Service, Path> kubeconfigs = service -> Cluster.isReal()
                ? Rights.shared().kubeconfig(service)
                : Cluster.shared().kubeconfig();

        private Builder(String name) {
            this.name = name;
            replicas(1).setting("stoker.auth.enabled", "false");
            setting("stoker.installation", name).setting("stoker.topic-prefix", name + ".");
            // Only the shared installation handles custom resources, unless a test says otherwise.
            setting("stoker.resources.kubeflow", "false").setting("stoker.resources.apache", "false");
            setting("stoker.resources.queues", "false");
            if (Cluster.isReal()) {
                settings.putAll(Rights.shared().settings());
            }
        }

        public Builder replicas(int each) {
            Arrays.stream(Service.values()).forEach(service -> replicas(service, each));
            return this;
        }

        /** 0 leaves a service out. */
        public Builder replicas(Service service, int count) {
            replicas.put(service, count);
            return this;
        }

        /** For all services. Those that start with {@code kafka.} also reach {@link Records}. */
        public Builder setting(String key, String value) {
            settings.put(key, value);
            return this;
        }

        /** Has the last word on each replica's settings, environment and JVM flags. */
        public Builder adjust(BiConsumer<Service, ServiceProcess.Builder> adjustment) {
            adjustments.add(adjustment);
            return this;
        }

        /** The same for the replicas in one place, such as {@code gc-0}. */
        public Builder adjust(String place, Consumer<ServiceProcess.Builder> adjustment) {
            adjustmentsByPlace.merge(place, adjustment, Consumer::andThen);
            return this;
        }

        /** The services to run in place of this checkout's, such as {@link Release#last}. */
        public Builder build(Artifacts other) {
            build = other;
            return this;
        }

        /** The caller starts and ends this broker. */
        public Builder broker(KafkaBroker own) {
            broker = () -> own;
            return this;
        }

        public Builder kubeconfigs(Function<Service, Path> kubeconfigs) {
            this.kubeconfigs = kubeconfigs;
            return this;
        }

        /** Starts the services and does not wait for them. */
        public Installation launch() {
            Installation installation = new Installation(this);
            replicas.forEach((service, count) -> {
                for (int i = 0; i < count; i++) {
                    installation.addReplica(service, Map.of());
                }
            });
            return installation;
        }

        /** Starts the services and waits until they are ready. */
        public Installation start() {
            Installation installation = launch();
            try {
                return installation.awaitReady();
            } catch (RuntimeException e) {
                installation.processes.forEach(ServiceProcess::kill);
                throw e;
            }
        }
    }
}
