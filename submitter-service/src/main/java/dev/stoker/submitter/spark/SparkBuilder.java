package dev.stoker.submitter.spark;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.RefusedSettings;
import dev.stoker.spec.Workload;
import dev.stoker.spec.files.FileLocations;
import io.fabric8.kubernetes.api.model.Container;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.deploy.k8s.Config;
import org.apache.spark.deploy.k8s.KubernetesDriverConf;
import org.apache.spark.deploy.k8s.KubernetesDriverSpec;
import org.apache.spark.deploy.k8s.KubernetesVolumeUtils;
import org.apache.spark.deploy.k8s.submit.JavaMainAppResource;
import org.apache.spark.deploy.k8s.submit.KubernetesDriverBuilder;
import org.apache.spark.deploy.k8s.submit.MainAppResource;
import org.apache.spark.deploy.k8s.submit.PythonMainAppResource;
import org.apache.spark.deploy.k8s.submit.RMainAppResource;
import org.apache.spark.util.SystemClock;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Runs {@link KubernetesDriverBuilder} as a pure function.
 *
 * <p>Left alone, the builder uploads local dependencies, parses Hadoop's configuration to look for delegation tokens,
 * and copies this process's Python and user into the pod. So it is not shown the dependencies, and it is given
 * stand-ins where it would look something up. The stand-ins are taken out of its result.
 */
public final class SparkBuilder {
    private static final String STAND_IN = "local:///stoker-stand-in";
    private static final String USER = "spark";
    private static final ObjectMapper JSON = new ObjectMapper();

    static {
        // Hadoop's own login fails under a user id that has no entry in /etc/passwd, as is usual in a container.
        UserGroupInformation.setConfiguration(new Configuration(false));
        UserGroupInformation.setLoginUser(UserGroupInformation.createRemoteUser(USER));
    }

    /**
     * What the builder made from an empty pod.
     *
     * @param pod without the Spark container
     * @param container its arguments end where the main class and file belong
     * @param resources the driver's Service, and any claims and credentials
     * @param properties the driver's Spark settings
     */
    public record Built(
            ObjectNode pod, ObjectNode container, List<ObjectNode> resources, SortedMap<String, String> properties) {
        public ObjectNode service() {
            return resources.stream()
                    .filter(resource -> resource.path("kind").asText().equals("Service"))
                    .findAny()
                    .orElseThrow();
        }
    }

    private SparkBuilder() {}

    /** Throws {@link UnbuildableException} where Spark refuses the settings. */
    public static Built build(Workload workload, Map<String, String> settings, String applicationId, String prefix) {
        LocalInputs.refuse(settings);
        KubernetesDriverSpec spec;
        try {
            SealedConf conf = new SealedConf(shownToBuilder(settings));
            // As spark-submit does: a faulty executor volume fails here, and not in a running driver.
            KubernetesVolumeUtils.parseVolumesWithPrefix(conf, Config.KUBERNETES_EXECUTOR_VOLUMES_PREFIX());
            // The client serves only to load a template file, and there is none.
            spec = new KubernetesDriverBuilder()
                    .buildFromFeatures(new NamedConf(conf, workload, applicationId, prefix), null);
        } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            String reason =
                    Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
            throw new UnbuildableException(
                    "Spark refused the settings: " + reason.replace("requirement failed: ", ""), e);
        }
        SortedMap<String, String> properties = new TreeMap<>(settings);
        properties.putAll(CollectionConverters.asJava(spec.systemProperties()));
        properties.values().removeIf(STAND_IN::equals);
        return new Built(
                JSON.valueToTree(spec.pod().pod()),
                JSON.valueToTree(withoutStandIns(spec.pod().container(), workload.proxyUser())),
                CollectionConverters.asJava(spec.driverKubernetesResources()).stream()
                        .map(resource -> JSON.<ObjectNode>valueToTree(resource))
                        .toList(),
                properties);
    }

    private static Map<String, String> shownToBuilder(Map<String, String> settings) {
        Map<String, String> shown = new HashMap<>(settings);
        FileLocations.SETTINGS.forEach(shown::remove);
        shown.putIfAbsent("spark.pyspark.python", STAND_IN);
        if (RefusedSettings.KEYTABS.stream().noneMatch(settings::containsKey)
                && !settings.containsKey("spark.kerberos.principal")
                && !settings.containsKey("spark.yarn.principal")) {
            // With a keytab inside the image, the Kerberos step neither asks for tokens nor changes the pod.
            shown.put("spark.kerberos.keytab", STAND_IN);
            shown.put("spark.kerberos.principal", STAND_IN);
        }
        return shown;
    }

    /** The driver acts as the proxy user only by {@code SPARK_USER}: it does not impersonate a second time. */
    private static Container withoutStandIns(Container container, @Nullable String proxyUser) {
        container.getEnv().removeIf(variable -> STAND_IN.equals(variable.getValue()));
        container.getEnv().stream()
                .filter(variable -> variable.getName().equals("SPARK_USER"))
                .findFirst()
                .ifPresent(variable -> variable.setValue(Objects.requireNonNullElse(proxyUser, USER)));
        List<String> arguments = container.getArgs();
        container.setArgs(List.copyOf(arguments.subList(0, arguments.lastIndexOf("--class"))));
        return container;
    }

    private static MainAppResource standInFor(Workload.Language language) {
        return switch (language) {
            case JVM -> new JavaMainAppResource(Option.apply(STAND_IN));
            case PYTHON -> new PythonMainAppResource(STAND_IN);
            case R -> new RMainAppResource(STAND_IN);
        };
    }

    /** Gives the builder fixed names in place of its random ones, and the application's Spark version for its own. */
    private static final class NamedConf extends KubernetesDriverConf {
        private final String prefix;
        private final scala.collection.immutable.Map<String, String> labels;

        NamedConf(SealedConf conf, Workload workload, String applicationId, String prefix) {
            super(
                    conf,
                    applicationId,
                    standInFor(workload.language()),
                    STAND_IN,
                    new String[0],
                    Option.apply(workload.proxyUser()),
                    new SystemClock());
            this.prefix = prefix;
            this.labels = withVersion(super.labels(), workload.sparkVersion());
        }

        @Override
        public String resourceNamePrefix() {
            return prefix;
        }

        @Override
        public scala.collection.immutable.Map<String, String> labels() {
            return labels;
        }

        private static scala.collection.immutable.Map<String, String> withVersion(
                scala.collection.immutable.Map<String, String> labels, @Nullable String version) {
            if (version == null || !version.matches("\\p{Alnum}([-.\\w]{0,61}\\p{Alnum})?")) {
                return labels;
            }
            Map<String, String> changed = new HashMap<>(CollectionConverters.asJava(labels));
            changed.put("spark-version", version);
            return scala.collection.immutable.Map.from(CollectionConverters.asScala(changed));
        }
    }
}
