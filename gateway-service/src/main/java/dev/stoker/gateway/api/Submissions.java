package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.engine.kind.KindReading;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.WarmUp;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Turns an HTTP request into a submission that its sender may make. The manifest is read here only to refuse early and
 * to learn its name; gc gets the text as it was sent, and reads it again.
 */
@Singleton
public class Submissions {

    private static final String VARIABLE = "var.";

    /**
     * @param spec an {@link ApplicationSpec}, or another kind's {@link KindManifest}
     * @param paths as in {@link Reading}
     */
    public record ParsedManifest(
            ObjectKey key, Object spec, List<Fault> warnings, boolean generatedName, List<String> paths) {}

    /** A manifest that was read, and the request that would submit it. */
    public record CheckedSubmission(ParsedManifest manifest, SubmitRequested request) {}

    /** Work that holds a parsed manifest in memory. */
    interface Parsing<T> {
        T parse() throws InvalidManifestException;
    }

    private final ReaderSettings settings;
    private final ManifestReader reader;
    private final AccessControl access;
    private final WriteHandler writes;

    /** A parsed manifest is many times its text, and more readers than processors would finish no sooner. */
    private final Semaphore readers = new Semaphore(2 * Runtime.getRuntime().availableProcessors());

    Submissions(ReaderSettings settings, AccessControl access, WriteHandler writes) {
        this.settings = settings;
        this.reader = new ManifestReader(settings);
        this.access = access;
        this.writes = writes;
    }

    /** Loads the classes of the reader and of the records before readiness, and not in the first submission. */
    static void warmUp(@Observes StartupEvent event) throws InvalidManifestException {
        RecordJson.prepare();
        new ManifestReader(ReaderSettings.DEFAULT)
                .read(TextNode.valueOf(WarmUp.MANIFEST), new ReadOptions(null, Map.of(), null, ""));
    }

    /**
     * @param namespace for a manifest that names none
     * @throws ProblemException 400, 413 or 403
     */
    public CheckedSubmission read(RoutingContext context, KindNames kind, Mode mode, @Nullable String namespace) {
        HttpServerRequest http = context.request();
        Caller caller = access.caller(http);
        String id = writes.idOf(http);
        String idempotencyKey = idempotencyKey(http);
        Map<String, String> variables = variables(http);

        CheckedSubmission submission = bounded(context, () -> {
            SubmittedBody body = SubmittedBody.of(context);
            TextNode text = TextNode.valueOf(ManifestText.decode(body.manifest()));
            return new CheckedSubmission(
                    parse(kind, body, text, new ReadOptions(namespace, variables, idempotencyKey, id, body.upload())),
                    new SubmitRequested(
                            id, mode, idempotencyKey, text, namespace, variables, caller.user(), null, body.upload()));
        });
        // Whether an apply creates or updates is gc's decision, and made later, so it needs both rights.
        ObjectKey key = submission.manifest().key();
        access.require(caller, RbacVerb.CREATE, kind, key.namespace(), null);
        if (mode == Mode.APPLY) {
            access.require(caller, RbacVerb.UPDATE, kind, key.namespace(), key.name());
        }
        return submission;
    }

    /** Parses when it is this request's turn. A refusal becomes a problem. */
    <T> T bounded(RoutingContext context, Parsing<T> parsing) {
        readers.acquireUninterruptibly();
        try {
            if (context.response().closed()) {
                // Its share of the memory budget went with the connection, so it must not queue up work.
                throw new ProblemException(408, "The client has left.");
            }
            return parsing.parse();
        } catch (InvalidManifestException e) {
            throw ProblemException.invalid(e);
        } finally {
            readers.release();
        }
    }

    /**
     * gc tells a request's kind by its manifest, and tries the registered kinds first. So does this, whatever the route:
     * otherwise the rights on one kind could create an object of another.
     */
    private ParsedManifest parse(KindNames expected, SubmittedBody body, TextNode text, ReadOptions options)
            throws InvalidManifestException {
        for (Kind<?, ?> kind : ServedKinds.REGISTERED) {
            KindReading read = Kinds.read(kind, text, options, settings).orElse(null);
            if (read != null && kind.names().equals(expected)) {
                return new ParsedManifest(read.manifest().key(), read.manifest(), read.warnings(), false, List.of());
            } else if (read != null) {
                throw ProblemException.invalid(
                        "kind",
                        "a " + kind.names().kind() + " goes to /api/v1/"
                                + kind.names().route());
            }
        }
        if (!expected.equals(ServedKinds.APPLICATIONS)) {
            throw ProblemException.invalid("kind", "expected " + expected.kind());
        }
        return application(body.manifest(), options);
    }

    ParsedManifest application(byte[] manifest, ReadOptions options) throws InvalidManifestException {
        Reading reading = reader.read(manifest, options);
        ApplicationSpec spec = reading.spec();
        return new ParsedManifest(
                new ObjectKey(ObjectKey.APPLICATIONS, spec.namespace(), spec.name()),
                spec,
                reading.warnings(),
                reading.generatedName(),
                reading.paths());
    }

    /** The IETF draft writes the key in quotes; most clients send it bare. */
    private static @Nullable String idempotencyKey(HttpServerRequest http) {
        String key = http.getHeader("Idempotency-Key");
        if (key == null || key.isBlank()) {
            return null;
        }
        return key.length() > 2 && key.startsWith("\"") && key.endsWith("\"")
                ? key.substring(1, key.length() - 1)
                : key;
    }

    static Map<String, String> variables(HttpServerRequest http) {
        Map<String, String> variables = new HashMap<>();
        for (Map.Entry<String, String> parameter : http.params()) {
            if (parameter.getKey().startsWith(VARIABLE)) {
                String earlier = variables.put(parameter.getKey().substring(VARIABLE.length()), parameter.getValue());
                if (earlier != null && !earlier.equals(parameter.getValue())) {
                    throw ProblemException.invalid(parameter.getKey(), "expected one value, found several");
                }
            }
        }
        return variables;
    }
}
