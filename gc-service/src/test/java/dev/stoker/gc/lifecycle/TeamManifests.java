package dev.stoker.gc.lifecycle;

/** Manifests of queues, schedules, and applications of a chosen size. Each takes entries in YAML's flow style. */
final class TeamManifests {
    private static final String PROGRAM =
            "type: Scala, sparkVersion: 4.0.1, image: spark, mainClass: Main, mainApplicationFile: 'local:///main.jar'";

    private TeamManifests() {}

    static String queue(String name, String spec) {
        return "{apiVersion: stoker.dev/v1, kind: SparkQueue, metadata: {name: %s}, spec: {%s}}".formatted(name, spec);
    }

    /** Each of its pods takes one core and 1408Mi. */
    static String job(String name, int pods, String metadata, String spec) {
        return """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata: {name: %s, %s}
                spec: {%s, executor: {instances: %d}, %s}
                """.formatted(name, metadata, PROGRAM, pods - 1, spec);
    }

    static String job(String name) {
        return job(name, 2, "", "");
    }

    static String priority(int priority) {
        return "annotations: {stoker.dev/priority: '" + priority + "'}";
    }

    static String inQueue(String name) {
        return "labels: {stoker.dev/queue: " + name + "}";
    }

    /** Its runs get their tick as their argument. */
    static String schedule(String name, String expression, String metadata, String spec) {
        return """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: ScheduledSparkApplication
                metadata: {name: %s, %s}
                spec: {schedule: '%s', template: {%s, executor: {instances: 1}, arguments: ['${STOKER_SCHEDULED_TIME}']}, %s}
                """.formatted(name, metadata, expression, PROGRAM, spec);
    }
}
