/** The words by which people know what each analysis gives, for the palette. Its title and summary are searched too. */
export const TERMS: Partial<Record<string, string>> = {
  overview:
    'tuning curves, Fano factor, firing rates, spike counts, silent neurons, duplicate units, pairwise correlation matrix, rsc, signal correlation, selectivity',
  fisher:
    'd prime, sensitivity, discriminability, threshold, just noticeable difference, JND, linear Fisher, bias correction, percent correct, neurometric, Cramér–Rao bound, Mahalanobis distance, signal to noise, SNR',
  advice: 'assumptions, caveats, drift, stationarity, enough trials, which estimator, recommendation',
  correlations:
    'noise correlations, I shuffle, shuffled trials, I diag, diagonal decoder, redundancy, synergy, covariance, shared variability',
  scaling:
    'information limiting correlations, differential correlations, saturation, ceiling, asymptote, extrapolation, neuron dropping curve, number of neurons, N95',
  conditions:
    'attention, brain state, contrast, before and after, learning, areas, layers, cell types, significant difference, p value, statistical test',
  crossed: 'cross decoding, generalisation, transfer, train and test, code stability, representational drift',
  discriminability:
    'dissimilarity matrix, RDM, representational similarity, pairwise d prime, neuron contributions, leave one out',
  plan: 'power analysis, sample size, number of trials, design',
  decode:
    'classifier, classification accuracy, cross validation, LDA, linear discriminant, logistic regression, ridge, SVM, early stopping, permutation test, chance level',
  compare: 'bias, learning curve, subsampling trials, convergence, naive estimate',
  reconstruct:
    'confusion matrix, multiclass decoding, population vector, maximum likelihood, Bayesian decoder, naive Bayes, decoding error, posterior, position, heading',
  synthesize: 'synthetic data, ground truth, fake recording',
  ssi: 'mutual information, Shannon information, bits, entropy, specific surprise, marginal SSI, peak or flank coding, spatial information',
  fit: 'tuning curve fit, von Mises, Gaussian, sigmoid, tuning width, preferred direction, Poisson, goodness of fit, held out likelihood',
  model: 'edit parameters, hand built population',
  sweep: 'integration time, coding regime, vary a parameter',
  task: '2AFC, two alternative forced choice, fine and coarse discrimination',
  chernoff: 'Bhattacharyya, error exponent, divergence',
  simulate: 'draw trials, sample from a model',
  'fisher-matrix': 'multidimensional stimulus, mixed selectivity, conjunctive code',
  raster: 'raster plot, PSTH, peristimulus time histogram, spike trains',
  timecourse: 'time course, latency, sliding window, dynamics, temporal',
}
