package dev.stoker.system.benchmark;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;

/** Spark's own {@code spark-submit}, one JVM for each driver, as kubeflow's operator runs it. */
record SparkSubmit(Bench bench) implements Bench.Contender {
    @Override
    public void start(String namespace, String name) {
        ProcessBuilder program = new ProcessBuilder(
                ChildProcess.JAVA,
                "-cp",
                Artifacts.locate().sparkHome().resolve("jars/*").toString(),
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "k8s://" + bench.cluster.client().getMasterUrl(),
                "--deploy-mode",
                "cluster",
                "--name",
                name,
                "--class",
                "dev.stoker.examples.Pi",
                "--conf",
                "spark.kubernetes.namespace=" + namespace,
                "--conf",
                "spark.kubernetes.container.image=" + Manifest.IMAGE,
                "--conf",
                "spark.kubernetes.authenticate.driver.serviceAccountName=spark",
                "--conf",
                "spark.kubernetes.submission.waitAppCompletion=false",
                Manifest.JAR);
        program.environment().put("KUBECONFIG", bench.cluster.kubeconfig().toString());
        program.environment().put("SPARK_LOCAL_IP", Ports.LOOPBACK);
        Programs.run(program, "").output();
    }

    @Override
    public void remove(String namespace, int count) {
        bench.cluster.client().pods().inNamespace(namespace).delete();
    }
}
