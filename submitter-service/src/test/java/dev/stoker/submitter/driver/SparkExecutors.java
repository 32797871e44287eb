package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.k8s.KubernetesConf;
import org.apache.spark.deploy.k8s.KubernetesUtils;
import org.apache.spark.deploy.k8s.SparkPod;
import org.apache.spark.deploy.k8s.features.BasicExecutorFeatureStep;
import org.apache.spark.resource.ResourceProfile$;
import org.apache.spark.scheduler.cluster.SchedulerBackendUtils;
import org.apache.spark.util.Utils;
import scala.Option;

/** The executors that a driver will ask for, as Spark's own code makes them from the driver's files. */
final class SparkExecutors {
    private static final KubernetesSerialization JSON = new KubernetesSerialization();

    private final SparkConf conf = new SparkConf(false);
    private final Pod template;

    SparkExecutors(Built driver) {
        // spark-submit trims what it reads from the properties file.
        driver.properties().forEach((key, value) -> conf.set(key, value.trim(), true));
        // It changes no size, and would need the secret that a running driver makes.
        conf.set("spark.authenticate", "false");
        template = JSON.convertValue(driver.executorTemplate(), Pod.class);
    }

    /** The bound of dynamic allocation where there is one, and otherwise the number that the driver starts with. */
    int count() {
        if (conf.get("spark.kubernetes.driver.master", "").startsWith("local")
                || !conf.get("spark.master").startsWith("k8s:")) {
            return 0;
        }
        int initial = SchedulerBackendUtils.getInitialTargetExecutorNumber(
                conf, SchedulerBackendUtils.DEFAULT_NUMBER_EXECUTORS());
        return Utils.isDynamicAllocationEnabled(conf)
                ? conf.getInt("spark.dynamicAllocation.maxExecutors", initial)
                : initial;
    }

    /** After the one step of Spark's builder that sets CPU and memory. */
    JsonNode pod() {
        ResourceProfile$.MODULE$.clearDefaultProfile();
        SparkPod built = new BasicExecutorFeatureStep(
                        KubernetesConf.createExecutorConf(conf, "1", conf.getAppId(), Option.empty(), 0),
                        new SecurityManager(conf, Option.empty(), SecurityManager.$lessinit$greater$default$3()),
                        ResourceProfile$.MODULE$.getOrCreateDefaultProfile(conf))
                .configurePod(KubernetesUtils.selectSparkContainer(
                        template, conf.getOption("spark.kubernetes.executor.podTemplateContainerName")));
        Pod whole = new PodBuilder(built.pod())
                .editOrNewSpec()
                .addToContainers(built.container())
                .endSpec()
                .build();
        return JSON.convertValue(whole, JsonNode.class);
    }
}
