// The validator.nu parser behind Ladle's line protocol:
// --against 'cmd:java -cp htmlparser.jar:gson.jar adapters/validator-nu/Adapter.java'

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import nu.validator.htmlparser.common.DocumentMode;
import nu.validator.htmlparser.common.DocumentModeHandler;
import nu.validator.htmlparser.common.XmlViolationPolicy;
import nu.validator.htmlparser.io.Driver;
import nu.validator.htmlparser.sax.HtmlParser;
import nu.validator.htmlparser.sax.HtmlSerializer;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.ext.LexicalHandler;

final class Adapter {

  private static final List<String> CAN = List.of("html", "pieces", "bytes", "discard");
  private static final String HTML = "http://www.w3.org/1999/xhtml";
  private static final String SVG = "http://www.w3.org/2000/svg";
  private static final String MATHML = "http://www.w3.org/1998/Math/MathML";
  /** What a dump writes before a name. */
  private static final Map<String, String> DESIGNATORS = Map.of(
    SVG,
    "svg ",
    MATHML,
    "math ",
    "http://www.w3.org/1999/xlink",
    "xlink ",
    "http://www.w3.org/XML/1998/namespace",
    "xml ",
    "http://www.w3.org/2000/xmlns/",
    "xmlns "
  );
  private static final Pattern SURROGATE = Pattern.compile("\\p{Cs}");

  /** One document after another goes through it, until one makes it throw. */
  private static HtmlParser parser = createParser();
  private static boolean isDecoding;
  /** What the parser has said of the latest document. */
  private static DocumentMode mode;
  private static String encoding;

  private static final class Request {

    String data;
    String context;
    boolean scripting;
    boolean discard;
    List<String> pieces;
    List<String> bytes;
    List<String> want = List.of();

    /** Gives no more than one piece to each read. */
    Reader reader() {
      var rest = new ArrayDeque<CharBuffer>();
      (pieces == null ? List.of(data) : pieces).forEach(it -> rest.add(CharBuffer.wrap(it)));
      return new Reader() {
        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
          while (!rest.isEmpty() && !rest.peek().hasRemaining()) {
            rest.pop();
          }
          return rest.isEmpty() ? -1 : rest.peek().read(CharBuffer.wrap(buffer, offset, length));
        }

        @Override
        public void close() {}
      };
    }

    InputStream stream() {
      var parts = bytes.stream().map(Base64.getDecoder()::decode).map(ByteArrayInputStream::new);
      return new SequenceInputStream(Collections.enumeration(parts.toList()));
    }

    /** The Encoding standard's name for the encoding that the parser chose. */
    String nameOf(Charset charset) {
      var name = ENCODINGS.getOrDefault(charset.name(), charset.name());
      try (var stream = stream()) {
        // Java's "UTF-16" leaves the order to the byte order mark.
        var mark = name.equals("UTF-16") ? HexFormat.of().formatHex(stream.readNBytes(2)) : "";
        return name + Map.of("feff", "BE", "fffe", "LE").getOrDefault(mark, "");
      } catch (IOException error) {
        throw new UncheckedIOException(error);
      }
    }
  }

  /** The Encoding standard's names for those that Java spells otherwise. */
  private static final Map<String, String> ENCODINGS = Map.of(
    "GB18030",
    "gb18030",
    "x-MacRoman",
    "macintosh",
    "x-MacCyrillic",
    "x-mac-cyrillic",
    "x-windows-874",
    "windows-874",
    "windows-31j",
    "Shift_JIS",
    "x-windows-949",
    "EUC-KR"
  );

  /** Writes the html5lib dump. */
  private static final class Dump extends DefaultHandler2 {

    final StringBuilder out = new StringBuilder();
    private int depth;
    private boolean afterText;

    private StringBuilder row() {
      afterText = false;
      return out.append(out.isEmpty() ? "| " : "\n| ").append("  ".repeat(depth));
    }

    /** A template's content comes as its children. */
    private static boolean isTemplate(String namespace, String name) {
      return name.equals("template") && namespace.equals(HTML);
    }

    @Override
    public void startElement(
      String namespace,
      String name,
      String qualified,
      Attributes attributes
    ) {
      row().append('<').append(DESIGNATORS.getOrDefault(namespace, "")).append(name).append('>');
      depth++;
      var pairs = new ArrayList<Map.Entry<String, String>>();
      for (int i = 0; i < attributes.getLength(); i++) {
        var key = DESIGNATORS.getOrDefault(attributes.getURI(i), "") + attributes.getLocalName(i);
        pairs.add(Map.entry(key, attributes.getValue(i)));
      }
      pairs.sort(Map.Entry.comparingByKey());
      pairs.forEach(it ->
        row().append(it.getKey()).append("=\"").append(it.getValue()).append('"')
      );
      if (isTemplate(namespace, name)) {
        row().append("content");
        depth++;
      }
    }

    @Override
    public void endElement(String namespace, String name, String qualified) {
      depth -= isTemplate(namespace, name) ? 2 : 1;
      afterText = false;
    }

    @Override
    public void characters(char[] text, int start, int length) {
      (afterText ? out.deleteCharAt(out.length() - 1) : row().append('"'))
        .append(text, start, length)
        .append('"');
      afterText = true;
    }

    @Override
    public void comment(char[] text, int start, int length) {
      row().append("<!-- ").append(text, start, length).append(" -->");
    }

    @Override
    public void startDTD(String name, String publicId, String systemId) {
      var ids =
        " \"" + Objects.toString(publicId, "") + "\" \"" + Objects.toString(systemId, "") + '"';
      row().append(
        "<!DOCTYPE " + Objects.toString(name, "") + (ids.equals(" \"\" \"\"") ? "" : ids) + ">"
      );
    }
  }

  private static HtmlParser createParser() {
    var created = new HtmlParser(XmlViolationPolicy.ALLOW);
    created.setReportingDoctype(true);
    var driver = Arrays.stream(HtmlParser.class.getDeclaredFields())
      .filter(it -> it.getType() == Driver.class)
      .findAny()
      .orElseThrow();
    driver.setAccessible(true);
    // A lambda would fit only some releases: the handler has three parameters, or four.
    var handler = Proxy.newProxyInstance(
      HtmlParser.class.getClassLoader(),
      new Class<?>[] { DocumentModeHandler.class },
      (proxy, method, arguments) -> {
        mode = (DocumentMode) arguments[0];
        // Only the driver knows the encoding, and only while it parses.
        encoding = isDecoding ? ((Driver) driver.get(created)).getCharacterEncoding() : null;
        return null;
      }
    );
    created.setDocumentModeHandler((DocumentModeHandler) handler);
    return created;
  }

  /** Sends the tree to {@code handler}. Gives what else the reply should say. */
  private static <H extends ContentHandler & LexicalHandler> Map<String, Object> parse(
    Request request,
    H handler
  ) throws Exception {
    var reply = new HashMap<String, Object>();
    parser.setContentHandler(handler);
    parser.setLexicalHandler(handler);
    parser.setScriptingEnabled(request.scripting);
    isDecoding = request.bytes != null;
    var input = isDecoding ? new InputSource(request.stream()) : new InputSource(request.reader());
    if (request.context == null) {
      parser.parse(input);
      reply.put(
        "quirks",
        switch (mode) {
          case STANDARDS_MODE -> "no-quirks";
          case ALMOST_STANDARDS_MODE -> "limited-quirks";
          case QUIRKS_MODE -> "quirks";
        }
      );
      if (isDecoding) {
        reply.put("encoding", request.nameOf(Charset.forName(encoding)));
      }
    } else if (request.context.contains(" ")) {
      var words = request.context.split(" ");
      HtmlParser.class
        .getMethod("parseFragment", InputSource.class, String.class, String.class)
        .invoke(parser, input, words[1].intern(), words[0].equals("svg") ? SVG : MATHML);
    } else {
      parser.parseFragment(input, request.context);
    }
    return reply;
  }

  private static Map<String, Object> answer(Request request) throws Throwable {
    var dump = new Dump();
    Map<String, Object> reply;
    try {
      reply = parse(request, request.discard ? new DefaultHandler2() : dump);
    } catch (NoSuchMethodException absent) {
      return Map.of("unsupported", "this release takes no foreign element as the context");
    } catch (InvocationTargetException wrapped) {
      throw wrapped.getCause();
    }
    reply.put("tree", text(dump.out));
    if (request.want.contains("html")) {
      var markup = new StringWriter();
      parse(
        request,
        new HtmlSerializer(markup) {
          // It would begin any tree with a doctype.
          @Override
          public void startDocument() {}

          @Override
          public void startDTD(String name, String publicId, String systemId) throws SAXException {
            super.startDocument();
          }
        }
      );
      reply.put("html", text(markup.toString()));
    }
    return reply;
  }

  private static String version() throws IOException {
    var properties = new Properties();
    try (
      var file = HtmlParser.class.getResourceAsStream(
        "/META-INF/maven/nu.validator.htmlparser/htmlparser/pom.properties"
      )
    ) {
      if (file != null) {
        properties.load(file);
      }
    }
    return "validator.nu " + properties.getProperty("version", "(no version)");
  }

  /** Keeps a lone surrogate, which UTF-8 cannot carry, from passing for another character. */
  private static String text(CharSequence text) {
    return SURROGATE.matcher(text).replaceAll(it ->
      "\\\\u%04x".formatted((int) it.group().charAt(0))
    );
  }

  /** Answers requests until the input ends. */
  public static void main(String[] arguments) throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    var replies = new OutputStreamWriter(System.out, UTF_8);
    var gson = new GsonBuilder().disableHtmlEscaping().serializeNulls().create();
    Map<String, Object> greeting = Map.of("version", version(), "can", CAN);
    for (String line; (line = requests.readLine()) != null; greeting = Map.of()) {
      var reply = new HashMap<>(greeting);
      try {
        reply.putAll(answer(gson.fromJson(line, Request.class)));
      } catch (StackOverflowError error) {
        reply.put("error", error.toString());
      } catch (Throwable error) {
        var place = Arrays.stream(error.getStackTrace())
          .limit(1)
          .map(it -> " at " + it);
        reply.put("error", error + place.findFirst().orElse(""));
      }
      if (reply.containsKey("error")) {
        parser = createParser();
      }
      replies.append(gson.toJson(reply)).append('\n').flush();
    }
  }
}
