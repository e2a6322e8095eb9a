function result = spikeinfo(command, varargin)
%SPIKEINFO Measure how much a population of neurons says about a stimulus.
%   R = SPIKEINFO(COMMAND, COUNTS, STIMULUS, NAME, VALUE, ...) runs a command of the program
%   spikeinfo, and gives its JSON as a struct. COUNTS is trials x neurons, or trials x neurons x
%   time bins, with NaN for missing. STIMULUS has a number or a text for each trial.
%
%       r = spikeinfo('fisher', counts, stimulus, 'pair', [0 30]);
%       r.pairs(1).biasCorrected
%
%   R = SPIKEINFO(COMMAND, FILE, ...) reads a data file, a model file or a session. A cell array
%   gives several files, and a struct the contents of a model file.
%   R = SPIKEINFO(COMMAND, NAME, VALUE, ...) is for commands that take no input, such as 'plan'.
%
%   Options are the command's flags: 'testPair', 'test_pair' or 'test-pair' for --test-pair.
%   'session' adds the data and the result to a file that the app opens, and 'figure' saves the
%   main figure. Filters are text or a struct: 'where', struct('state', 'early'). With arrays:
%
%       'trialTable'      a table or struct of further columns, with a value for each trial
%       'neuronNames'     a name for each neuron; by default 1, 2, ...
%       'neuronTable'     a table or struct of columns, with a value for each neuron
%       'recordingName'   what a session calls them
%
%   SPIKEINFO lists the commands, and SPIKEINFO(COMMAND, '--help') the options of one.
%
%   A value that is undefined for the data is NaN, and a warning says why. Warnings and errors
%   have identifiers such as spikeinfo:bad_option. The program that is run is the one that the
%   environment variable SPIKEINFO names, or else spikeinfo on the system's path.

if nargin == 0
    start({'--help'});
    return
elseif isequal(varargin, {'--help'})
    start({char(command), '--help'});
    return
end

folder = tempname;
mkdir(folder);
cleanup = onCleanup(@() removeFolder(folder));
writeFile(fullfile(folder, 'request.json'), unicode2native(describe(folder, command, varargin), 'UTF-8'), 'uint8');
start({'call', folder});

file = fopen(fullfile(folder, 'reply.json'), 'r');
if file < 0
    error('spikeinfo:no_reply', ['SpikeInfo gave no answer. If it was not found, install it, or name it with ' ...
        'setenv(''SPIKEINFO'', PATH).']);
end
bytes = fread(file, [1 Inf], '*uint8');
fclose(file);
reply = jsondecode(native2unicode(bytes, 'UTF-8'));

if isfield(reply, 'result')
    result = reply.result;
    for k = 1:numel(result.warnings)
        warning(identifier(result.warnings(k).code), '%s', result.warnings(k).message);
    end
end
if isfield(reply, 'error')
    error(identifier(reply.error.code), '%s', reply.error.message);
end
end

function id = identifier(code)
id = ['spikeinfo:' strrep(code, '-', '_')];
end

function json = describe(folder, command, words)
% The request. An array of responses is written into the folder.
request = struct('language', 'matlab', 'command', char(command));
if ~isempty(words) && (isnumeric(words{1}) || islogical(words{1}))
    if ~isreal(words{1})
        error('spikeinfo:bad_arrays', 'The responses are complex. Give real numbers.');
    end
    writeFile(fullfile(folder, 'responses'), full(double(words{1})), 'double');
    request.array = struct('shape', size(words{1}), 'order', 'column');
    words(1) = [];
    if mod(numel(words), 2) == 1 || (~isempty(words) && ~isText(words{1}))
        words = [{'stimulus'}, words];
    end
elseif mod(numel(words), 2) == 1
    if isstruct(words{1})
        request.model = words{1};
    elseif iscellstr(words{1}) || ischar(words{1}) || isa(words{1}, 'string')
        request.files = cellstr(words{1});
    else
        error('spikeinfo:bad_arrays', 'The input is a %s. Give a matrix of trials x neurons, or a file.', class(words{1}));
    end
    words(1) = [];
end
if mod(numel(words), 2) == 1 || ~all(cellfun(@isText, words(1:2:end)))
    error('spikeinfo:bad_option', 'Give options as names and values, as in ''pair'', [0 30].');
end
if any(cellfun(@(value) isfloat(value) && isscalar(value) && isnan(value), words(2:2:end)))
    error('spikeinfo:bad_option', 'An option is NaN. Give a number, or [] for the default.');
end
json = encodeObject([fieldnames(request); {'options'}], ...
    [encodeEach(struct2cell(request)); {encodeObject(words(1:2:end), encodeEach(words(2:2:end)))}]);
end

function answer = isText(value)
answer = (ischar(value) && isrow(value)) || (isa(value, 'string') && isscalar(value));
end

function json = encode(value)
% As jsonencode, but with every digit of a double.
if isa(value, 'table')
    json = encodeObject(value.Properties.VariableNames, encodeEach(struct2cell(table2struct(value, 'ToScalar', true))));
elseif isa(value, 'categorical') || (isa(value, 'string') && ~isscalar(value))
    texts = cellstr(value);
    texts(ismissing(value)) = {[]};
    json = encode(texts);
elseif ischar(value) && size(value, 1) > 1
    json = encode(cellstr(value));
elseif ischar(value) || isa(value, 'string') || (islogical(value) && isscalar(value))
    json = jsonencode(value);
elseif iscell(value)
    json = ['[' strjoin(encodeEach(value)', ',') ']'];
elseif isstruct(value) && isscalar(value)
    json = encodeObject(fieldnames(value), encodeEach(struct2cell(value)));
elseif isstruct(value)
    json = encode(num2cell(value));
elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || any(isinf(value(:)))
    error('spikeinfo:bad_option', 'A %s value cannot be used. Give finite real numbers, or text.', class(value));
elseif isempty(value)
    json = 'null';
elseif ~isvector(value)
    json = encode(num2cell(value, 2));
else
    json = strrep(sprintf('%.17g,', full(double(value))), 'NaN', 'null');
    json(end) = [];
    if ~isscalar(value)
        json = ['[' json ']'];
    end
end
end

function encoded = encodeEach(values)
encoded = cellfun(@encode, values(:), 'UniformOutput', false);
end

function json = encodeObject(names, encoded)
members = cellfun(@(name, value) [name ':' value], encodeEach(names), encoded, 'UniformOutput', false);
json = ['{' strjoin(members', ',') '}'];
end

function start(words)
% Runs the program, whose progress shows as it comes.
program = getenv('SPIKEINFO');
if isempty(program)
    program = 'spikeinfo';
end
words = [{program}, words];
if ~isempty(regexp(program, '\.js$', 'once'))
    words = [{'node'}, words];
end
if ispc
    system(['call ' strjoin(regexprep(words, '^(.*[^\w-].*)$', '"$1"'), ' ')]);
    return
end
if ~exist('OCTAVE_VERSION', 'builtin')
    % MATLAB puts its own C++ library first, which is too old for Node.
    folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
    words = [{'env', ['LD_LIBRARY_PATH=' strjoin(folders(~startsWith(folders, matlabroot)), ':')]}, words];
end
system([sprintf('''%s'' ', strjoin(strrep(words, '''', '''\'''''), ''' ''')) '</dev/null']);
end

function writeFile(path, values, precision)
file = fopen(path, 'w', 'ieee-le');
written = file >= 0 && fwrite(file, values, precision) == numel(values);
if file < 0 || fclose(file) ~= 0 || ~written
    error('spikeinfo:cannot_write', '%s cannot be written. Free some space on its disk.', path);
end
end

function removeFolder(folder)
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
[~] = rmdir(folder, 's');
end
