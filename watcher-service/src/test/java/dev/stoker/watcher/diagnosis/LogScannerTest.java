package dev.stoker.watcher.diagnosis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Cure;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in {@code logs} are what real Spark wrote for the jobs of {@code FailingJobsIT}, less routine lines and frames. */
class LogScannerTest {
    private static final String SHUTDOWN = """
            27/01/02 05:00:09 INFO SparkContext: Invoking stop() from shutdown hook
            27/01/02 05:00:09 INFO ShutdownHookManager: Shutdown hook called
            """;

    private static final String JVM_TRACE = """
            java.sql.SQLException: no such table
            \tat org.postgresql.Driver.connect(Driver.java:5)
            \tat com.shop.db.Tables.read(Tables.java:31)
            \tat com.shop.Job.main(Job.java:9)
            """;

    private static final String TRACEBACK = """
            Traceback (most recent call last):
              File "/opt/job.py", line 9, in <module>
                main()
              File "/opt/job.py", line 4, in main
                days["monday"]
            KeyError: 'monday'
            """;

    private static String log(String name) throws IOException {
        try (InputStream text = LogScannerTest.class.getResourceAsStream("/logs/" + name + ".txt")) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }

    private static String cause(String log, int exitCode) {
        return LogScanner.of(log)
                .diagnosis(exitCode)
                .map(found -> (found.error().uncertain() ? "probably " : "")
                        + found.error().describe())
                .orElse("none");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            4.0.1-py-missing-path       | AnalysisException | [PATH_NOT_FOUND] Path does not exist: file:/data/orders. | mistakes.py:34 |
            4.0.1-py-unknown-column     | AnalysisException | [UNRESOLVED_COLUMN.WITH_SUGGESTION] A column | mistakes.py:36 |
            4.3.0-py-unknown-column     | AnalysisException | [UNRESOLVED_COLUMN.WITH_SUGGESTION] A column | mistakes.py:36 |
            3.5.10-py-unknown-column    | AnalysisException | [UNRESOLVED_COLUMN.WITH_SUGGESTION] A column | mistakes.py:36 |
            4.0.1-py-udf                | ValueError | order 0 has no price | mistakes.py:11 |
            4.3.0-py-udf                | ValueError | order 0 has no price | mistakes.py:11 |
            3.5.10-py-udf               | ValueError | order 0 has no price | mistakes.py:11 |
            4.0.1-py-json               | ValueError | order 0 has no price | mistakes.py:11 |
            4.0.1-py-rdd                | ValueError | order 0 has no price | mistakes.py:11 |
            4.0.1-py-missing-module     | ModuleNotFoundError | No module named 'pricing_rules' | mistakes.py:30 | PYTHON_MODULE
            4.0.1-py-module-in-udf      | ModuleNotFoundError | No module named 'pricing_rules' | mistakes.py:15 | PYTHON_MODULE
            4.0.1-py-missing-class      | ClassNotFoundException | org.postgresql.Driver | mistakes.py:44 | JAR
            4.0.1-py-syntax             | SyntaxError | invalid syntax | syntax.py:3 |
            4.0.1-py-driver-heap        | OutOfMemoryError | Java heap space | mistakes.py:46 | DRIVER_MEMORY
            4.0.1-py-executor-heap      | OutOfMemoryError | Java heap space | mistakes.py:48 | EXECUTOR_MEMORY
            4.0.1-py-caught-then-failed | KeyError | 'region' | mistakes.py:55 |
            4.0.1-account               | KubernetesClientException | User "system:serviceaccount:r:nobody" cannot get | mistakes.py:32 | SERVICE_ACCOUNT
            4.3.0-quota                 | KubernetesClientException | exceeded quota: full, requested: pods=1 | |
            4.0.1-java-missing-path     | AnalysisException | [PATH_NOT_FOUND] Path does not exist: file:/data/orders. | Mistakes.java:22 |
            4.0.1-java-unknown-column   | AnalysisException | [UNRESOLVED_COLUMN.WITH_SUGGESTION] A column | Mistakes.java:23 |
            4.0.1-java-udf              | IllegalStateException | order 0 has no price | Mistakes.java:39 |
            4.0.1-java-json             | IllegalStateException | order 0 has no price | Mistakes.java:39 |
            4.0.1-java-missing-class    | ClassNotFoundException | org.postgresql.Driver | Mistakes.java:29 | JAR
            4.0.1-java-main-class       | ClassNotFoundException | dev.stoker.examples.Mistake | | MAIN_CLASS
            4.0.1-java-driver-heap      | OutOfMemoryError | Java heap space | Mistakes.java:45 | DRIVER_MEMORY
            4.0.1-java-executor-heap    | ExecutorLostFailure | The executor with id 3 exited with exit code 52 | Mistakes.java:31 | EXECUTOR_MEMORY
            """)
    void aRealFailureHasItsCauseWhereverTheChunksAreCutAndHoweverMuchFollows(
            String name, String type, String message, String location, Cure cure) throws IOException {
        byte[] log =
                (log(name) + "27/01/02 05:00:09 INFO BlockManager: Removing a block\n".repeat(2000)).getBytes(UTF_8);
        LogScanner scanner = new LogScanner();
        Random random = new Random(1);
        for (int from = 0, to; from < log.length; from = to) {
            to = Math.min(log.length, from + 1 + random.nextInt(300));
            scanner.add(Arrays.copyOfRange(log, from, to));
        }

        Diagnosis found = scanner.diagnosis(1).orElseThrow();

        assertThat(found.error().type()).endsWith(type);
        assertThat(found.error().message()).startsWith(message).doesNotContain("\n", "SQLSTATE", "Received status");
        assertThat(found.error().location()).isEqualTo(location);
        assertThat(found.error().uncertain()).isFalse();
        assertThat(found.cure()).isEqualTo(cure);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.0.1-py-caught", "4.0.1-java-caught"})
    void anExceptionThatTheProgramCaughtEarlierIsNotTheCause(String name) throws IOException {
        assertThat(cause(log(name), 3)).isEqualTo("none");
        assertThat(cause(log(name), 1)).isEqualTo("none");
    }

    @Test
    void anErrorThatIsLoggedJustBeforeTheExitIsOnlyProbable() {
        String logged = "27/01/02 05:00:08 ERROR Job: Giving up\n" + JVM_TRACE;

        assertThat(cause(logged + SHUTDOWN, 2)).isEqualTo("probably SQLException: no such table (Tables.java:31)");
        assertThat(cause("ERROR:root:Giving up\n" + TRACEBACK + SHUTDOWN, 1))
                .isEqualTo("probably KeyError: 'monday' (job.py:4)");
        assertThat(cause(logged + "27/01/02 05:00:09 INFO Job: The second try worked\n" + SHUTDOWN, 2))
                .isEqualTo("none");
        assertThat(cause(logged + "The second try worked\n" + SHUTDOWN, 2)).isEqualTo("none");
        assertThat(cause(logged.replace("ERROR", "WARN") + SHUTDOWN, 2)).isEqualTo("none");
        assertThat(cause(logged + SHUTDOWN + "27/01/02 05:00:09 ERROR Rpc: Lost\njava.io.IOException: closed\n", 2))
                .startsWith("probably SQLException");
        assertThat(cause(logged, 137)).as("killed").isEqualTo("none");
        assertThat(cause(SHUTDOWN + logged, 2)).as("after spark.stop()").startsWith("probably SQLException");
        assertThat(cause(
                        SHUTDOWN
                                + logged.replace("com.shop", "org.apache.spark").replace("org.postgresql", "io.netty"),
                        2))
                .as("an error of the shutdown")
                .isEqualTo("none");
    }

    @Test
    void anErrorInAJsonRecordIsFoundToo() {
        String record = """
                {"ts":"2027-01-02T05:00:08.000Z","level":"ERROR","msg":"Giving up","exception":{"class":"java.io.IOException",\
                "msg":"disk full","stacktrace":[{"class":"com.shop.Job","method":"main","file":"Job.java","line":9}]},"logger":"Job"}
                {"ts":"2027-01-02T05:00:09.000Z","level":"INFO","msg":"Invoking stop() from shutdown hook","logger":"SparkContext"}
                """;

        assertThat(cause(record, 1)).isEqualTo("probably IOException: disk full (Job.java:9)");
    }

    @Test
    void aPrintedTracebackAfterWhichTheProgramRanJobsIsNotTheCause() {
        assertThat(cause(TRACEBACK + "27/01/02 05:00:08 INFO SparkContext: Starting job: count\n" + SHUTDOWN, 1))
                .isEqualTo("none");
    }

    @Test
    void aTopLevelTracebackAfterWhichTheProgramWroteMoreIsOnlyProbable() {
        for (String more : List.of(
                "too few rows\n", "INFO:root:too few rows\n", "27/01/02 05:00:08 INFO Job: counted\ntoo few rows\n")) {
            assertThat(cause(TRACEBACK + more + SHUTDOWN, 1))
                    .as(more)
                    .isEqualTo("probably KeyError: 'monday' (job.py:4)");
        }
        assertThat(cause(TRACEBACK + "ERROR:root:Giving up\n" + TRACEBACK.replace("monday", "friday"), 1))
                .isEqualTo("probably KeyError: 'friday' (job.py:4)");
    }

    @Test
    void py4jsFarewellIsNoSignThatTheProgramWentOn() {
        String farewell = "INFO:py4j.clientserver:Closing down clientserver connection\n";

        assertThat(cause(TRACEBACK + farewell, 1)).isEqualTo("KeyError: 'monday' (job.py:4)");
        assertThat(cause("ERROR:job:failed\n" + TRACEBACK + farewell, 1))
                .isEqualTo("probably KeyError: 'monday' (job.py:4)");
    }

    @Test
    void theDeathOfAnotherPythonThreadIsNotTheCause() {
        assertThat(cause(
                        "Exception in thread Thread-1 (push):\n" + TRACEBACK.replace("<module>", "_bootstrap_inner"),
                        1))
                .isEqualTo("none");
    }

    @Test
    void theLongMessageOfAQueryIsNoOtherOutput() {
        for (String error : List.of(
                "AnalysisException: [NO_TABLE] Not found.\nVerify the schema. SQLSTATE: 42P01;\n'UnresolvedRelation\n\n",
                "ParseException: \n[SYNTAX] Near '('. SQLSTATE: 42601\n\n== SQL ==\n\nselect (\n-------^^^\n\n")) {
            String log = TRACEBACK.replace("KeyError: 'monday'\n", "pyspark.errors.exceptions.captured." + error);

            assertThat(cause(log + SHUTDOWN, 1)).matches("\\w+Exception: \\[\\w+] [^\n]+ \\(job.py:4\\)");
        }
    }

    @Test
    void aMessageThatEndsInAColonTakesItsNextLine() {
        assertThat(cause(
                        TRACEBACK.replace("KeyError: 'monday'", "ValueError: Validation failed:\n- no id\n- no day"),
                        1))
                .isEqualTo("ValueError: Validation failed: - no id (job.py:4)");
    }

    @Test
    void anExceptionThatWasBeingHandledIsNotTheRoot() {
        String chain = TRACEBACK + "\nDuring handling of the above exception, another exception occurred:\n\n"
                + TRACEBACK.replace("KeyError: 'monday'", "NameError: name 'lg' is not defined");

        assertThat(cause(chain, 1)).isEqualTo("NameError: name 'lg' is not defined (job.py:4)");
    }

    @Test
    void recordsOfOtherThreadsMayFallAnywhereIntoATrace() {
        String jvm =
                "Exception in thread \"main\" java.lang.RuntimeException: failed\n\tat com.shop.Job.main(Job.java:7)\nCaused by: "
                        + JVM_TRACE;
        for (String trace : List.of(TRACEBACK, jvm)) {
            String interleaved = trace.replace("\n", "\n27/01/02 05:00:08 INFO BlockManager: Removing a block\n");

            assertThat(cause(interleaved, 1)).isEqualTo(cause(trace, 1)).isNotEqualTo("none");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "4.0.1-py-udf",
                "4.3.0-py-udf",
                "4.0.1-py-executor-heap",
                "4.0.1-py-missing-class",
                "4.0.1-py-syntax"
            })
    void aRecordMayCutAnyLineOfPythonsOutputInTwo(String name) throws IOException {
        String log = log(name)
                .lines()
                .filter(line -> !line.matches("\\d\\d/.* INFO .*"))
                .collect(Collectors.joining("\n", "", "\n"));
        int start = Math.max(
                log.lastIndexOf("\n  File \"/opt/stoker/upload/syntax"),
                log.lastIndexOf("\nTraceback", log.lastIndexOf("in <module>")));
        String trace = log.substring(start + 1).split("\n(?=\\d\\d/)", -1)[0] + "\n";
        for (int cut = 0; cut < trace.length(); cut += 3) {
            String record = "27/01/02 05:00:08 INFO ExecutorPodsAllocator: Going to request 1 executors\n";

            assertThat(cause(trace.substring(0, cut) + record + record + trace.substring(cut), 1))
                    .as("cut at %d", cut)
                    .isEqualTo(cause(log, 1));
        }
    }

    @Test
    void aWrapperWaitsForWhatItStandsForThroughARecordOfManyLines() throws IOException {
        String record =
                "27/01/02 05:00:08 ERROR TaskSchedulerImpl: Lost executor 3:\nThe API gave these statuses:\n\t exit code: 52\n";
        String jvm = log("4.0.1-py-missing-class");
        String worker = log("4.0.1-py-udf");

        assertThat(cause(jvm.replace("\n: java.lang", "\n" + record + ": java.lang"), 1))
                .isEqualTo(cause(jvm, 1));
        assertThat(cause(worker.replace("trace below.\n", "trace below.\n" + record), 1))
                .isEqualTo(cause(worker, 1));
        assertThat(cause("50% done" + SHUTDOWN + TRACEBACK, 1)).isEqualTo("KeyError: 'monday' (job.py:4)");
    }

    @Test
    void aFullHeapInAnotherThreadExplainsAStoppedSparkContext() {
        String log = """
                Exception in thread "task-result-getter-0" java.lang.OutOfMemoryError: Java heap space
                Exception in thread "main" org.apache.spark.SparkException: Job 0 cancelled because SparkContext was shut down
                \tat com.shop.Job.main(Job.java:9)
                """;

        assertThat(cause(log, 1)).isEqualTo("OutOfMemoryError: Java heap space (Job.java:9)");
    }

    @Test
    void aMissingScriptIsNamed() {
        Diagnosis found = LogScanner.of(
                        "/usr/bin/python3: can't open file '/opt/job.py': [Errno 2] No such file or directory")
                .diagnosis(2)
                .orElseThrow();

        assertThat(found.error().describe()).isEqualTo("FileNotFoundError: No such file or directory: /opt/job.py");
        assertThat(found.cure()).isEqualTo(Cure.MAIN_FILE);
    }

    @Test
    void aRefusedExecutorIsKnownUntilOneRegisters() throws IOException {
        String refused = log("4.0.1-quota");

        assertThat(LogScanner.of(refused)
                        .executorRefusal()
                        .orElseThrow()
                        .error()
                        .message())
                .isEqualTo("exceeded quota: full, requested: pods=1, used: pods=1, limited: pods=1");
        assertThat(LogScanner.of(refused + "27/01/02 05:00:08 INFO Endpoint: Registered executor 31\n")
                        .executorRefusal())
                .isEmpty();
    }

    @Test
    void theTailLeavesOutTheRoutineOfTheShutdown() {
        assertThat(LogScanner.of("the input is empty\n" + SHUTDOWN.repeat(100)).tail())
                .contains("the input is empty");
    }

    @Test
    @Timeout(60)
    void noLogBreaksItOrYieldsAnUnboundedText() throws IOException {
        List<String> lines = new ArrayList<>(log("4.0.1-py-rdd").lines().toList());
        lines.addAll(log("4.0.1-java-executor-heap").lines().toList());
        lines.addAll(log("4.0.1-py-caught-then-failed").lines().toList());
        for (String unit :
                List.of("a.", "1", " ", "(", "Caused by: ", "most recent failure: Lost task 1): a: ", "\u0000")) {
            for (String start :
                    List.of("", "\tat ", "Exception in thread \"main\" x: ", "{\"ts\":\"1\",\"level\":\"ERROR\",")) {
                lines.add(start + unit.repeat(150_000 / unit.length()));
            }
        }
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            Collections.shuffle(lines, random);
            LogScanner scanner = LogScanner.of(String.join("\n", lines.subList(0, 100)));

            assertThat(scanner.diagnosis(1)
                            .map(found -> found.error().message())
                            .orElse(""))
                    .hasSizeLessThanOrEqualTo(LogLine.MAX_CHARS + 1);
            assertThat(scanner.tail().orElse("")).hasSizeLessThanOrEqualTo(4096);
        }
    }
}
