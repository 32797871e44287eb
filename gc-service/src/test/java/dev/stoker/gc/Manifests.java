package dev.stoker.gc;

/** Small manifests of each format, for an application named {@code default/app} unless said otherwise. */
public final class Manifests {
    private Manifests() {}

    /** @param more further entries of {@code spec}, each in YAML's flow style */
    public static String kubeflow(String... more) {
        return annotated("", more);
    }

    public static String annotated(String annotations, String... more) {
        return """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata: {name: app, annotations: {%s}}
                spec:
                  type: Scala
                  sparkVersion: 4.0.1
                  image: spark
                  mainClass: Main
                  mainApplicationFile: local:///main.jar
                  %s
                """.formatted(annotations, String.join("\n  ", more));
    }

    /** @param tolerations the entries of {@code applicationTolerations} */
    public static String apache(String tolerations) {
        return """
                apiVersion: spark.apache.org/v1
                kind: SparkApplication
                metadata: {name: app}
                spec:
                  mainClass: Main
                  jars: local:///main.jar
                  runtimeVersions: {sparkVersion: 4.0.1}
                  applicationTolerations: {%s}
                """.formatted(tolerations);
    }

    /** Its name is made up. {@code fields} are top-level JSON fields, each with a comma after it. */
    public static String watsonx(String fields) {
        return "{" + fields + " \"application_details\": {\"application\": \"/main.py\"}}";
    }
}
