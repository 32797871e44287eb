import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.k8s.KubernetesConf;
import org.apache.spark.deploy.k8s.SparkPod;
import org.apache.spark.resource.ResourceProfile$;
import org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBuilder;
import scala.Option;

/**
 * Builds executor 7 as a driver does, with whichever Spark is on the class path. Each argument is a folder that holds a
 * driver's spark.properties and template.yml, and gets the pod as executor.json.
 */
public class BuildExecutor {
    public static void main(String[] folders) throws Exception {
        // It only parses the template.
        try (KubernetesClient client = new KubernetesClientBuilder()
                .withConfig(new ConfigBuilder().withMasterUrl("http://127.0.0.1:1").build())
                .build()) {
            for (String folder : folders) {
                Pod pod = build(Path.of(folder), client);
                Files.writeString(
                        Path.of(folder, "executor.json"),
                        client.getKubernetesSerialization().asJson(pod));
            }
        }
        System.exit(0);
    }

    private static Pod build(Path folder, KubernetesClient client) throws Exception {
        Properties properties = new Properties();
        try (Reader text = Files.newBufferedReader(folder.resolve("spark.properties"))) {
            properties.load(text);
        }
        SparkConf conf = new SparkConf(false);
        properties.forEach((key, value) -> conf.set((String) key, (String) value));
        conf.set(
                "spark.kubernetes.executor.podTemplateFile",
                folder.resolve("template.yml").toString());
        // The image's entry point gives the driver its pod's address.
        conf.set("spark.driver.bindAddress", "127.0.0.1");
        ResourceProfile$.MODULE$.clearDefaultProfile();
        SecurityManager security =
                new SecurityManager(conf, Option.empty(), SecurityManager.$lessinit$greater$default$3());
        security.initializeAuth();
        SparkPod built = new KubernetesExecutorBuilder()
                .buildFromFeatures(
                        KubernetesConf.createExecutorConf(conf, "7", conf.getAppId(), Option.empty(), 0),
                        security,
                        client,
                        ResourceProfile$.MODULE$.getOrCreateDefaultProfile(conf))
                .pod();
        return new PodBuilder(built.pod())
                .editOrNewSpec()
                .addToContainers(built.container())
                .endSpec()
                .build();
    }
}
