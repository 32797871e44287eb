package dev.stoker.gateway.http;

import dev.stoker.gateway.CapacityLimit;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.spec.Fault;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.Upload;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.List;

/** A request's body as bytes, whatever its Content-Type, read and unpacked without a thread and within bounds. */
public final class RequestBody {

    private static final String KEY = RequestBody.class.getName();

    private static final int MAX_FORM_BYTES = 64 * 1024;

    /** Room for the largest manifest and the largest upload in one JSON object. */
    private static final int MAX_UPLOAD_BYTES = 2 * 1024 * 1024;

    private RequestBody() {}

    /** What the request filter has read. */
    public static byte[] of(RoutingContext context) {
        return context.get(KEY, new byte[0]);
    }

    static Future<Void> read(RoutingContext context, CapacityLimit.Reservation reservation, Duration timeout) {
        HttpServerRequest request = context.request();
        if (request.getHeader("Transfer-Encoding") == null && lengthOf(request) == 0) {
            return Future.succeededFuture();
        }
        boolean upload = new QueryParameters(request).upload();
        int limit = upload ? MAX_UPLOAD_BYTES : ManifestReader.MAX_BYTES;
        if (lengthOf(request) > limit) {
            return Future.failedFuture(tooLarge(upload));
        }
        Promise<Void> read = Promise.promise();
        Buffer body = Buffer.buffer();
        request.handler(chunk -> {
            if (body.length() + chunk.length() > limit) {
                read.tryFail(tooLarge(upload));
            } else if (reservation.take(chunk.length())) {
                body.appendBuffer(chunk);
            } else {
                read.tryFail(RequestFilter.overloaded());
            }
        });
        request.endHandler(end -> {
            if (read.future().isComplete()) {
                return;
            }
            try {
                byte[] plain = ContentEncoding.decode(request, body.getBytes(), limit + 1);
                if (plain.length > limit) {
                    read.fail(tooLarge(upload));
                } else if (reservation.take(Math.max(0, plain.length - body.length()))) {
                    context.put(KEY, plain);
                    read.complete();
                } else {
                    read.fail(RequestFilter.overloaded());
                }
            } catch (ProblemException undecodable) {
                read.tryFail(undecodable);
            }
        });
        request.exceptionHandler(cut -> read.tryFail(new ProblemException(400, "The body was cut off.")));
        long timer = context.vertx()
                .setTimer(
                        timeout.toMillis(),
                        late -> read.tryFail(new ProblemException(
                                408, "The body did not arrive within " + timeout.toSeconds() + " seconds.")));
        if (RequestFilter.expectsContinue(request)) {
            request.headers().remove("Expect");
            context.response().writeContinue();
        }
        request.resume();
        return read.future().onComplete(done -> context.vertx().cancelTimer(timer));
    }

    /** The dashboard's forms are left for Quarkus to read. Anyone may send one, so they are small and must be quick. */
    static void bound(RoutingContext context, CapacityLimit.Reservation reservation, Duration timeout) {
        HttpServerRequest request = context.request();
        if (request.getHeader("Transfer-Encoding") != null) {
            throw new ProblemException(411, "A form needs a Content-Length.");
        }
        long length = lengthOf(request);
        if (length > MAX_FORM_BYTES) {
            throw new ProblemException(413, "A form may be " + MAX_FORM_BYTES / 1024 + " KiB at most.");
        }
        if (!reservation.take(length)) {
            throw RequestFilter.overloaded();
        }
        if (length > 0) {
            long timer = context.vertx()
                    .setTimer(timeout.toMillis(), late -> request.connection().close());
            context.addEndHandler(ended -> context.vertx().cancelTimer(timer));
        }
    }

    private static long lengthOf(HttpServerRequest request) {
        String declared = request.getHeader("Content-Length");
        return declared == null ? 0 : Long.parseLong(declared.strip());
    }

    private static ProblemException tooLarge(boolean upload) {
        String message = upload
                ? "the body is larger than 2 MiB; " + Upload.LIMITS
                : "the body is larger than " + ManifestReader.MAX_BYTES / 1024
                        + " KiB; move large content into the image or a ConfigMap";
        return new ProblemException(413, message, List.of(new Fault("", message, null)));
    }
}
