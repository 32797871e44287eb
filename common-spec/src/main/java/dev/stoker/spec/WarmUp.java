package dev.stoker.spec;

/** The made-up application on which a service loads its classes before it is ready. */
public final class WarmUp {
    public static final String MANIFEST = """
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: SparkApplication
            metadata: {name: warm-up, namespace: default}
            spec:
              type: Scala
              sparkVersion: 4.0.1
              image: warm-up
              mainClass: Main
              mainApplicationFile: local:///main.jar
              driver: {cores: 1, memory: 512m, env: [{name: A, value: b}]}
              executor: {instances: 1, memory: 512m}
            """;

    private WarmUp() {}
}
